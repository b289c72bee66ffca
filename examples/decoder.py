"""A Reed–Solomon decoder for DVB's code, to try `errata check --against` on. It can be given one of five bugs.

usage: python3 decoder.py [chien | forney | massey | roots | first-root] < vectors.jsonl > mine.jsonl

It works as hardware does: Berlekamp–Massey never divides, and positions count powers of x, from the word's end.
"""
import json
import sys

BUG = sys.argv[1] if len(sys.argv) > 1 else ""
N, CHECKS = 204, 16

EXP = [1]
while len(EXP) < 255:
    EXP.append(EXP[-1] << 1 ^ (0x11D if EXP[-1] & 128 else 0))
LOG = {element: power for power, element in enumerate(EXP)}


def times(a: int, b: int) -> int:
    return EXP[(LOG[a] + LOG[b]) % 255] if a and b else 0


def at(polynomial: list[int], power: int) -> int:
    """Its value at a power of alpha. The constant term comes first."""
    value = 0
    for coefficient in reversed(polynomial):
        value = times(value, EXP[power % 255]) ^ coefficient
    return value


def term(a: list[int], b: list[int], power: int) -> int:
    """One coefficient of a product."""
    total = 0
    for i in range(power + 1):
        total ^= times(a[i], b[power - i])
    return total


def massey(syndromes: list[int]) -> tuple[list[int], int, list[int]]:
    locator = saved = [1] + [0] * CHECKS
    length, scale, discrepancies = 0, 1, []
    for step in range(CHECKS):
        discrepancy = term(locator, syndromes, step)
        discrepancies.append(discrepancy)
        if BUG == "massey" and step == 0 and discrepancy == 0:
            continue
        old, saved = locator, [0] + saved[:-1]
        locator = [times(scale, a) ^ times(discrepancy, b) for a, b in zip(old, saved)]
        if discrepancy and 2 * length <= step:
            saved, length, scale = old, step + 1 - length, discrepancy
    return locator, length, discrepancies


def decode(received: list[int]) -> dict[str, object]:
    word = received[::-1]
    syndromes = [at(word, j + 1 if BUG == "first-root" else j) for j in range(CHECKS)]
    locator, length, discrepancies = massey(syndromes)
    found: dict[str, object] = {"received": received, "syndromes": syndromes, "discrepancies": discrepancies}
    positions = [i for i in range(1 if BUG == "chien" else 0, N) if at(locator, -i) == 0]
    found |= {"locator": locator, "positions": positions}
    if len(positions) != length and BUG != "roots":
        return found | {"outcome": "failed"}
    evaluator = [term(locator, syndromes, power) for power in range(CHECKS)]
    derivative = [coefficient if power % 2 else 0 for power, coefficient in enumerate(locator)][1:]
    values = []
    for i in positions:
        factor = 0 if BUG in ("forney", "first-root") else i
        values.append(times(at(evaluator, -i), EXP[(factor - LOG.get(at(derivative, -i), 0)) % 255]))
        word[i] ^= values[-1]
    return found | {"evaluator": evaluator, "values": values, "codeword": word[::-1], "outcome": "corrected"}


for line in sys.stdin:
    print(json.dumps(decode(json.loads(line)["received"])))
