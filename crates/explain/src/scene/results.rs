//! The results that problems have, each declared once. The JSON, `check`, `practice` and the manual follow from this.
//!
//! A new result is one row at the end of this file. `INSTA_UPDATE=always cargo test results` then adds it to the manual.

use super::Name;

/// What sort of value a result is. In a row, `[Count]` is a list of counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Count,
    /// A place along a word, counted from `index-base`.
    Position,
    /// A real number, which may be whole.
    Number,
    Flag,
    Text,
    /// Symbols in the problem's `order`, or the text of a word from a list of words in letters.
    Word,
    /// Elements that run from index 0, whatever the `order`.
    Vector,
    Polynomial,
    /// A polynomial, which a CRC gives as a word of its own width.
    Remainder,
    Matrix,
    /// A bit, or the word "skip".
    Guess,
    Record,
    /// Its kind depends on the problem.
    Any,
    List(&'static Kind),
}

/// The ways in which an answer may differ from ours and still be right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Exact,
    AnyOrder,
    /// In whichever order the reader gave those positions.
    Beside(Quantity),
    AnyMultiple,
    /// Any multiple of it or of its reciprocal.
    SameRoots,
    /// The multiple that the reader took of that polynomial.
    ScaledAs(Quantity),
    /// Any rows that span the same space.
    SameSpan,
    /// As the polynomial whose coefficients they are.
    Enumerator,
    /// Under the reader's own parity-check matrix.
    UnderAnyChecks,
    /// In any order, with a constant before them or inside them.
    Factors,
    /// Any register that is as short and yields the sequence.
    AsShort,
    /// Any generator of the same code with the same external degree.
    AsCanonical,
    /// With or without the zeros of a convolutional code's tail.
    Tailed,
}

/// The facts that are a result's members: their key, and how they are numbered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parts {
    Unnamed,
    /// `q1`, `q2`, … from this subscript.
    Series(&'static str, i64),
    /// A series that starts where the generator's zeros do.
    AtZeros(&'static str),
    /// `u[0]`, `u[1]`, …
    AtSteps(&'static str),
    /// `e[i]` for each position of the word.
    AtPositions(&'static str),
    /// `y[i]` for each position of the outer word.
    AtBlocks(&'static str),
}

/// The subject of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// One decode, which may fail before it gets there.
    Decoding,
    /// The code itself, so that it has an answer in any problem about a code.
    Code,
    Calculation,
}

/// All that is known of a result apart from its value.
pub struct Declaration {
    pub quantity: Quantity,
    /// Its key in the JSON and in `[answers]`.
    pub name: &'static str,
    pub kind: Kind,
    pub meaning: &'static str,
    pub topic: Topic,
    /// Its section of the manual.
    #[cfg(test)]
    heading: &'static str,
    /// The key of the fact that holds it whole.
    fact: &'static str,
    pub parts: Parts,
    /// The key of the facts that settle it, one position at a time.
    pub found_by: Option<&'static str>,
    pub form: Form,
}

macro_rules! kind {
    ([$item:tt]) => {
        Kind::List(&kind!($item))
    };
    ($kind:ident) => {
        Kind::$kind
    };
}

/// A row is a variant, its name, its kind and its meaning, and then any of the last four fields of a [`Declaration`].
macro_rules! quantities {
    ($($topic:ident $heading:literal {
        $($quantity:ident $name:literal $kind:tt $meaning:literal $(, $field:ident: $value:expr)*;)*
    })*) => {
        /// One of the results that a problem can have.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Quantity {
            $($(#[doc = $meaning] $quantity,)*)*
        }

        const DECLARED: &[Declaration] = {
            use {Form::*, Parts::*};
            &[$($(Declaration {
                $($field: $value,)*
                ..Declaration {
                    quantity: Quantity::$quantity,
                    name: $name,
                    kind: kind!($kind),
                    meaning: $meaning,
                    topic: Topic::$topic,
                    #[cfg(test)]
                    heading: $heading,
                    fact: $name,
                    parts: Unnamed,
                    found_by: None,
                    form: Exact,
                }
            },)*)*]
        };
    };
}

impl Quantity {
    /// Every result that some problem has.
    pub fn all() -> impl Iterator<Item = Quantity> + Clone {
        DECLARED.iter().map(|declared| declared.quantity)
    }

    /// The result with this key in the JSON.
    pub fn named(name: &str) -> Option<Quantity> {
        Quantity::all().find(|quantity| quantity.name() == name)
    }

    pub fn declared(self) -> &'static Declaration {
        &DECLARED[self as usize]
    }

    /// Its key in the JSON and in `[answers]`.
    pub fn name(self) -> &'static str {
        self.declared().name
    }

    /// The fact that holds it whole.
    pub fn fact(self) -> Name {
        Name::of(self.declared().fact)
    }
}

impl Kind {
    /// Whether a value is of this kind.
    pub fn holds(self, value: &super::Value) -> bool {
        use super::Value;
        match (self, value) {
            (Kind::List(kind), Value::List(items)) => items.iter().all(|item| kind.holds(item)),
            (Kind::Count | Kind::Number | Kind::Position | Kind::Guess, Value::Count(_))
            | (Kind::Count, Value::Big(_))
            | (Kind::Number, Value::Real(_))
            | (Kind::Flag, Value::Flag(_))
            | (Kind::Text | Kind::Guess, Value::Label(_))
            | (Kind::Text | Kind::Word, Value::Text(_))
            | (Kind::Word | Kind::Vector, Value::Word(..))
            | (Kind::Polynomial, Value::Poly(..))
            | (Kind::Remainder, Value::Poly(..) | Value::Word(..))
            | (Kind::Matrix, Value::Matrix(..))
            | (Kind::Any, _)
            | (Kind::Record, Value::Record(_)) => true,
            _ => false,
        }
    }
}

quantities! {
    Decoding "Decoding and encoding" {
        Positions "positions" [Position] "Where the word is wrong or erased, ascending: the places that the locator's roots point at",
            found_by: Some("trial"), form: AnyOrder;
        Values "values" Vector "The error at each of those positions",
            found_by: Some("e"), form: Beside(Quantity::Positions);
        Error "error" Word "The received word less the codeword, with erasures read as 0",
            fact: "e", parts: AtPositions("e"), found_by: Some("trial");
        Codeword "codeword" Word "The codeword that is found or made, as it is sent",
            fact: "c", parts: AtPositions("c");
        Message "message" Word "The message that encodes to the codeword, without any tail",
            fact: "m", parts: AtSteps("u"), form: Tailed;
    }
    Decoding "Decoding by the key equation" {
        Syndromes "syndromes" Vector "The word's value at each of the generator's zeros in turn",
            fact: "S", parts: AtZeros("S");
        ErasureLocator "erasure_locator" Polynomial "The polynomial whose roots point at the erasures", form: SameRoots;
        ModifiedSyndromes "modified_syndromes" Polynomial "The erasure locator times the syndrome polynomial, cut short",
            fact: "T";
        Quotients "quotients" [Polynomial] "The quotient of each of Euclid's divisions", parts: Series("q", 1);
        Remainders "remainders" [Polynomial] "The remainder of each of Euclid's divisions", parts: Series("r", 1);
        Cofactors "cofactors" [Polynomial] "The cofactor after each of Euclid's divisions", parts: Series("t", 1);
        Discrepancies "discrepancies" Vector "How far off the register is at each iteration of Berlekamp–Massey",
            parts: Series("d", 1);
        Lengths "lengths" [Count] "The register's length after each iteration", parts: Series("L", 1);
        Locator "locator" Polynomial "The polynomial whose roots point at the errors and erasures", form: SameRoots;
        Evaluator "evaluator" Polynomial "The polynomial from which the error values follow",
            form: ScaledAs(Quantity::Locator);
        Spectrum "spectrum" Vector "The Fourier transform: of the `dft`'s vector, or of the error under `completion = \"frequency\"`",
            parts: Series("V", 0);
    }
    Decoding "Other block decoders" {
        MonicLocator "monic_locator" Polynomial "E(x), which is 0 at the points in error", fact: "E", form: SameRoots;
        Numerator "numerator" Polynomial "Q(x), the message polynomial times E(x)",
            fact: "Q", form: ScaledAs(Quantity::MonicLocator);
        MessagePolynomial "message_polynomial" Polynomial "The polynomial whose values are the codeword", fact: "f";
        Radius "radius" Count "The most errors that a list decoder allows, erasures aside";
        List "list" [Word] "Every codeword within that radius, by distance and then as lists of integers", form: AnyOrder;
        Transform "transform" [Number] "The Hadamard transform of the word's signs or ratios", fact: "F", parts: AtSteps("F");
        Syndrome "syndrome" Vector "H times the word, which for a cyclic code is the word modulo the generator",
            fact: "s", parts: Series("s", 0), form: UnderAnyChecks;
        Remainder "remainder" Remainder "The word modulo the generator; for a CRC, the list of its r bits, the highest first";
        Shifts "shifts" Count "The least number of shifts after which the error is trapped";
    }
    Decoding "Decoding on a graph" {
        Peeled "peeled" [Position] "The erased bits that peeling solves, in order";
        StoppingSet "stopping_set" [Position] "The bits that are still erased when no check has just one", form: AnyOrder;
        Flips "flips" [[Position]] "The bits that each iteration flips", parts: Series("flips", 1);
        Iterations "iterations" Count "The iterations that were run";
    }
    Decoding "Concatenated codes" {
        InnerSyndromes "inner_syndromes" [Vector] "The syndrome of each inner block", parts: AtBlocks("inner");
        InnerLeaders "inner_leaders" [Word] "The error found in each inner block", parts: AtBlocks("leader");
        OuterReceived "outer_received" Word "The word that the inner decoder hands to the outer", parts: AtBlocks("y");
        OuterPositions "outer_positions" [Position] "Where that word is wrong", form: AnyOrder;
        OuterValues "outer_values" Vector "The error at each of those positions",
            form: Beside(Quantity::OuterPositions);
        OuterCodeword "outer_codeword" Word "The outer codeword", fact: "w", parts: AtBlocks("w");
        OuterMessage "outer_message" Word "The outer message", fact: "outer";
    }
    Decoding "Cyclic redundancy checks" {
        Crc "crc" Count "The CRC of the message, as a catalogue gives its check value";
    }
    Decoding "Frames of several codewords, and chains" {
        Offset "offset" Count "The bit of the received word at which the marker starts, from 0";
        FailedWords "failed_words" [Position] "The codewords of the frame that could not be decoded", form: AnyOrder;
    }
    Decoding "Decoding on a trellis" {
        Metric "metric" Number "The cost of the best path: for hard decisions, its distance from the word";
    }
    Decoding "Decoding with beliefs" {
        Posteriors "posteriors" [Number] "Each bit's log-likelihood ratio after decoding: of the message, for BCJR and turbo codes",
            parts: AtSteps("L");
        Extrinsic "extrinsic" [Number] "For BCJR on a systematic code: each posterior less its prior and the bit's own ratio",
            parts: AtSteps("Le");
        BitLlrs "bit_llrs" [Number] "For successive cancellation: the ratio of each input, the frozen ones included",
            parts: AtSteps("Lu");
        PathMetrics "path_metrics" [Number] "For a polar code's list: what each path has paid at the end, ascending",
            fact: "PM";
    }
    Code "Inspecting a code" {
        N "n" Count "The length, or the outputs at each step";
        K "k" Count "The dimension, or the inputs at each step";
        Distance "distance" Count "The minimum distance", fact: "d";
        Weights "weights" [Count] "How many codewords have each weight", fact: "A", parts: Series("A", 0), form: Enumerator;
        DualWeights "dual_weights" [Count] "The same for the dual code, by MacWilliams' identity",
            fact: "B", parts: Series("B", 0), form: Enumerator;
        LeaderWeights "leader_weights" [Count] "How many coset leaders have each weight, up to the heaviest",
            fact: "leaders", parts: Series("leaders", 0), form: Enumerator;
        CoveringRadius "covering_radius" Count "The farthest that any word is from the code";
        NoisePasses "noise_passes" Number "The chance that a random word is within (d − 1)/2 errors of a codeword, and so is corrected";
        Undetected "undetected" Any "With `crossover`: the chance that an error turns a codeword into another. For `p`, its coefficients of p⁰, p¹, …";
        WordError "word_error" Any "Likewise, the chance that taking a nearest codeword gives a wrong one";
        Mds "mds" Flag "Whether the code meets Singleton's bound";
        Perfect "perfect" Flag "Whether the spheres round the codewords fill the space";
        BurstLength "burst_length" Count "The longest burst that is always corrected";
        GeneratorMatrix "generator_matrix" Matrix "G, whose rows span the code", fact: "G", form: SameSpan;
        ParityCheck "parity_check" Matrix "H, which takes exactly the codewords to 0", fact: "H", form: SameSpan;
        StandardForm "standard_form" Matrix "G in reduced row echelon form";
        Girth "girth" Count "The length of the shortest cycle in an LDPC code's graph, if it has one";
        Frozen "frozen" [Position] "The inputs of a polar code that are always 0", form: AnyOrder;
        Bhattacharyya "bhattacharyya" [Number] "For each input of a polar code, its chance of erasure at `design`",
            fact: "Z";
        Codebook "codebook" [Word] "Every codeword, if there are at most 256", form: AnyOrder;
    }
    Code "Inspecting a cyclic or Reed–Solomon code" {
        Generator "generator" Polynomial "g(x), which divides every codeword", fact: "g", form: AnyMultiple;
        CheckPolynomial "check_polynomial" Polynomial "h(x), which times g(x) is xⁿ − 1", fact: "h", form: AnyMultiple;
        Idempotent "idempotent" Polynomial "The codeword that is its own square and generates the code, if there is one";
        CodesByDimension "codes_by_dimension" [Count] "For `cyclic(n)` with no generator: how many cyclic codes have k = 0, 1, …, n";
        Cosets "cosets" [[Count]] "The cyclotomic cosets", form: AnyOrder;
        MinimalPolynomials "minimal_polynomials" [Polynomial] "The minimal polynomial of each coset", form: AnyOrder;
        DefiningSet "defining_set" [Count] "The exponents of the generator's zeros", fact: "Z", form: AnyOrder;
        BchBound "bch_bound" Count "One more than the longest run of zeros";
        GeneratorMultipliers "generator_multipliers" Vector "The column multipliers of G";
        CheckMultipliers "check_multipliers" Vector "The column multipliers of H";
    }
    Code "Inspecting a CRC" {
        DetectedBurst "detected_burst" Count "The longest burst that is always detected";
        DetectedErrors "detected_errors" Count "A number of errors that is always detected at this length: the most, if `distance` is given";
        Period "period" Count "The least distance between two errors that are missed, if it is at most 2³²";
        Missed "missed" [Position] "An error that is missed: the lightest, and then the shortest, at the frame's end", form: AnyOrder;
    }
    Code "Inspecting a convolutional code" {
        FreeDistance "free_distance" Count "The least weight of a path that leaves state 0 and returns";
        Detours "detours" [Count] "How many such paths have each of eight weights, from the free distance on, in the canonical encoder if the given one is catastrophic. Not for a punctured code";
        InternalDegree "internal_degree" Count "The highest degree of a minor";
        ExternalDegree "external_degree" Count "The sum of the row degrees";
        Basic "basic" Flag "Whether the minors have no common factor";
        Reduced "reduced" Flag "Whether the two degrees are equal";
        Canonical "canonical" Flag "Whether the generator is basic and reduced";
        Catastrophic "catastrophic" Flag "Whether a few channel errors can cause endless message errors";
        CanonicalGenerator "canonical_generator" [[Polynomial]] "A canonical generator of the same code",
            form: AsCanonical;
        CanonicalDegree "canonical_degree" Count "Its external degree";
    }
    Code "Inspecting a turbo code" {
        Interleaver "interleaver" [Count] "For each input of the second encoder, its place in the message, from 0";
        DistanceBound "distance_bound" Count "The least weight found from one 1 or two, which the distance cannot exceed",
            fact: "lightest";
    }
    Calculation "`field`, `gcd`, `factor`, `dft` and `lfsr`" {
        Powers "powers" Vector "The powers of α in turn", parts: Series("power", 0);
        Traces "traces" Vector "The trace of each power", parts: Series("trace", 0);
        Gcd "gcd" Polynomial "The monic greatest common divisor", form: AnyMultiple;
        Factors "factors" [Polynomial] "The monic irreducible factors, with repeats", form: Factors;
        Irreducible "irreducible" Flag "Whether the polynomial has no proper factor";
        Matrix "matrix" Matrix "Berlekamp's matrix, for a square-free input";
        Support "support" [Position] "Where the vector is not 0", form: AnyOrder;
        ShiftedSpectrum "shifted_spectrum" Vector "The transform of the vector after `shift`", parts: Series("W", 0);
        Connection "connection" Polynomial "The connection polynomial of the shortest register", form: AsShort;
        Length "length" Count "That register's length";
    }
    Calculation "`bounds`" {
        Singleton "singleton" Count "The most words, by Singleton's bound";
        Hamming "hamming" Count "The most words, by packing spheres";
        Plotkin "plotkin" Count "The most words, by Plotkin's bound, where the distance is large enough for it";
        Griesmer "griesmer" Count "The most words of a linear code, by Griesmer's bound";
        GilbertVarshamov "gilbert_varshamov" Count "A number of words that some code is sure to have";
        Varshamov "varshamov" Count "A number of words that some linear code is sure to have";
    }
    Calculation "`calc`" {
        LastValue "value" Any "The value of the last line";
    }
    Calculation "`capacity` and `threshold`" {
        Capacity "capacity" Number "In bits for each bit sent: of the channel given, or else of the worst that the rate allows", fact: "C";
        Crossover "crossover" Number "With `rate`: the highest probability of a flip, or of an erasure, that the rate allows", fact: "limit";
        Ebn0 "ebn0" Number "With `rate`, for `awgn`: the least Eb/N0 in dB that the rate allows", fact: "limit";
        Threshold "threshold" Number "The highest erasure probability at which iterative decoding of long codes succeeds";
        DesignRate "design_rate" Number "The ensemble's rate, if its checks are independent", fact: "R";
    }
    Calculation "`hats`" {
        Wins "wins" Count "The deals that are won";
        Deals "deals" Count "All the deals";
        Guesses "guesses" [Guess] "What each player says in one deal", parts: Series("guess", 1);
        Win "win" Flag "Whether that deal is won";
    }
    Calculation "`qr`" {
        Text "text" Text "What the symbol says";
        Version "version" Count "Its version, which gives its size";
        Level "level" Text "Its level of error correction";
        Mask "mask" Count "Its mask";
        Blocks "blocks" [Record] "The positions and the outcome of each block";
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    fn described(kind: Kind) -> String {
        match kind {
            Kind::List(item) => format!("[{}]", described(*item)),
            other => format!("{other:?}").to_lowercase(),
        }
    }

    #[test]
    fn the_manual_lists_the_results_as_they_are_declared() {
        let row = |it: &Declaration| format!("| `{}` | {} | {} |\n", it.name, described(it.kind), it.meaning);
        let table = |rows: &[Declaration]| {
            let lines = rows.iter().map(row).join("");
            format!("\n### {}\n\n| Name | Kind | Meaning |\n| --- | --- | --- |\n{lines}", rows[0].heading)
        };
        let tables = DECLARED.chunk_by(|a, b| a.heading == b.heading).map(table).join("");
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/json.md");
        let manual = std::fs::read_to_string(path).unwrap();
        let (prose, listed) = manual.split_at(manual.find("\n### ").unwrap_or(manual.len()));
        if std::env::var("INSTA_UPDATE").is_ok_and(|update| update == "always") {
            return std::fs::write(path, format!("{prose}{tables}")).unwrap();
        }
        assert!(listed == tables, "docs/json.md is out of date: run this test with INSTA_UPDATE=always");
        assert!(Quantity::all().map(Quantity::name).all_unique());
    }
}
