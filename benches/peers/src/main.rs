//! Runs every race, or those whose names are given.

mod ldpc;
mod polar;
mod race;
mod turbo;

const RACES: &[(&str, fn())] = &[("ldpc", ldpc::races), ("turbo", turbo::races), ("polar", polar::races)];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    for (name, races) in RACES {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            races();
        }
    }
}
