//! The hat game (Ebert 1998; Lenstra and Seroussi 2002, "On hats and other covers"). Each player sees every
//! hat but their own. The team wins if someone guesses right and nobody guesses wrong.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// The first player guesses 0, and the others skip.
    Naive,
    /// A player for whom one colour would make a codeword guesses the other.
    Hamming,
    /// That player guesses the colour that makes the codeword.
    Contrary,
}

#[derive(Clone, Copy, Debug)]
pub struct Turn {
    /// From 1, which is also the player's column of H in binary.
    pub player: usize,
    /// The deal's syndrome if the player's own hat is 0, and if it is 1.
    pub syndromes: [usize; 2],
    pub guess: Option<bool>,
}

pub fn syndrome(hats: &[bool]) -> usize {
    (1..).zip(hats).filter(|&(_, &hat)| hat).fold(0, |sum, (player, _)| sum ^ player)
}

/// Each player's reasoning in one deal.
pub fn turns(hats: &[bool], strategy: Strategy) -> impl Iterator<Item = Turn> + Clone + use<> {
    let (whole, hats) = (syndrome(hats), hats.to_vec());
    (1..).zip(hats).map(move |(player, own): (usize, bool)| {
        let seen = if own { whole ^ player } else { whole };
        let syndromes = [seen, seen ^ player];
        let completing = syndromes.iter().position(|&syndrome| syndrome == 0).map(|colour| colour == 1);
        let guess = match strategy {
            Strategy::Naive => (player == 1).then_some(false),
            Strategy::Hamming => completing.map(|colour| !colour),
            Strategy::Contrary => completing,
        };
        Turn { player, syndromes, guess }
    })
}

pub fn is_won(hats: &[bool], strategy: Strategy) -> bool {
    let verdicts: Vec<bool> =
        turns(hats, strategy).filter_map(|turn| Some(turn.guess? == hats[turn.player - 1])).collect();
    !verdicts.is_empty() && !verdicts.contains(&false)
}

/// The deal with this number: its binary digits, the first player's highest.
pub fn deal(players: usize, number: usize) -> Vec<bool> {
    (0..players).rev().map(|bit| number >> bit & 1 == 1).collect()
}

/// Plays every deal.
#[derive(Clone, Debug)]
pub struct Tournament {
    pub players: usize,
    pub strategy: Strategy,
    pub played: usize,
    pub wins: usize,
}

impl Tournament {
    pub const MOST_PLAYERS: usize = 15;
}

impl Iterator for Tournament {
    /// Whether the deal was won.
    type Item = bool;
    fn next(&mut self) -> Option<bool> {
        let number = self.played;
        if number >= 1 << self.players {
            return None;
        }
        let won = is_won(&deal(self.players, number), self.strategy);
        (self.played, self.wins) = (number + 1, self.wins + usize::from(won));
        Some(won)
    }
}
