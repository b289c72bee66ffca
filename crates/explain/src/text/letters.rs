//! The symbols whose letters are the reader's to choose.

/// What a symbol stands for. Templates write each by its usual letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Locator,
    Evaluator,
    Erasures,
    Primitive,
}

impl Role {
    pub fn usually(letter: char) -> Option<Role> {
        let roles = [Role::Locator, Role::Evaluator, Role::Erasures, Role::Primitive];
        roles.into_iter().find(|&role| Letters::default().of(role) == letter)
    }
}

/// A course's letter for each [`Role`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Letters([char; 4]);

impl Letters {
    pub const NAMED: [(&str, Letters); 3] = [
        ("sigma", Letters(['σ', 'ω', 'Γ', 'α'])),
        ("lambda", Letters(['Λ', 'Ω', 'Γ', 'α'])),
        ("gamma", Letters(['Λ', 'Γ', 'Ψ', 'α'])),
    ];

    pub fn of(self, role: Role) -> char {
        self.0[role as usize]
    }

    /// With another letter for α. If a polynomial has that letter already, the polynomials take another set.
    pub fn with_primitive(self, letter: char) -> Letters {
        let mut sets = [self].into_iter().chain(Letters::NAMED.map(|named| named.1));
        let Letters([locator, evaluator, erasures, _]) = sets.find(|set| !set.0[..3].contains(&letter)).unwrap_or(self);
        Letters([locator, evaluator, erasures, letter])
    }

    /// The name of the polynomial that a typed letter stands for, here or in most courses.
    pub fn key_of(self, typed: &str) -> Option<&'static str> {
        let key = |typed: &str| match typed {
            _ if typed.chars().eq([self.of(Role::Locator)]) => Some("locator"),
            _ if typed.chars().eq([self.of(Role::Evaluator)]) => Some("evaluator"),
            _ if typed.chars().eq([self.of(Role::Erasures)]) => Some("erasure_locator"),
            "sigma" | "Lambda" => Some("locator"),
            "omega" | "Omega" => Some("evaluator"),
            _ => None,
        };
        match typed.strip_suffix(['′', '\'', '’']) {
            Some(letter) => key(letter).filter(|&key| key == "locator").map(|_| "derivative"),
            None => key(typed),
        }
    }
}

impl Default for Letters {
    fn default() -> Letters {
        Letters::NAMED[0].1
    }
}
