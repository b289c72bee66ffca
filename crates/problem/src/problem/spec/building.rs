//! Making a description from keys, changing it, and printing it as keys again.

use super::presets::Preset;
use super::{Given, Giver, Key, Part, Setting, Spec, Word, chains};
use crate::problem::Read;
use crate::problem::input::attached::Origin;
use crate::problem::input::keys::{Entry, Keys};

/// A part takes these from the whole problem, unless it has its own.
const INHERITED: [Key; 5] = [Key::Order, Key::IndexBase, Key::Elements, Key::Symbol, Key::Names];

impl Spec {
    pub fn parse(keys: &Keys) -> Read<Spec> {
        let mut spec = Spec { answers: keys.answers.clone(), ..Spec::default() };
        keys.iter().try_for_each(|entry| spec.add(entry))?;
        spec.resolved()
    }

    /// The values that can be read, for a form that is still being filled in.
    pub fn parse_valid(keys: &Keys) -> Spec {
        let mut spec = Spec::default();
        keys.iter().for_each(|entry| _ = spec.add(entry));
        spec.clone().resolved().unwrap_or(spec)
    }

    fn add(&mut self, entry: &Entry) -> Read<()> {
        let setting = entry.setting()?;
        let given = Given {
            text: entry.text.clone().into(),
            origin: entry.origin.clone(),
            made_from: entry.made_from.clone(),
            is_version_1: entry.is_version_1,
            ..Given::new(setting.key(), Giver::Reader)
        };
        match Part::split(&entry.name).0 {
            Some(part) => self.part_mut(part).set(setting, given),
            None => self.set(setting, given),
        }
        Ok(())
    }

    /// The keys that read as this problem. A value that the reader typed keeps their spelling.
    pub fn to_keys(&self) -> Keys {
        let entry = |spec: &Spec, given: &Given| Entry {
            name: spec.spelled(given.key),
            text: spec.text_of(given).clone(),
            origin: given.origin.clone(),
            made_from: given.made_from.clone(),
            file: spec.file(given.key),
            is_version_1: given.is_version_1,
        };
        let tables = [self].into_iter().chain(&self.parts);
        let own =
            tables.flat_map(|spec| spec.given.iter().filter(|given| given.is_own()).map(move |given| (spec, given)));
        Keys { entries: own.map(|(spec, given)| entry(spec, given)).collect(), answers: self.answers.clone() }
    }

    fn set(&mut self, setting: Setting, given: Given) {
        match self.given.iter_mut().find(|old| old.key == given.key) {
            Some(old) => *old = given,
            None => self.given.push(given),
        }
        self.store(setting);
    }

    /// Sets a key, unless it has a value already.
    fn fill(&mut self, setting: Setting, giver: Giver) {
        if !self.has(setting.key()) {
            let given = Given::new(setting.key(), giver);
            self.set(setting, given);
        }
    }

    fn part_mut(&mut self, part: Part) -> &mut Spec {
        let place = self.parts.iter().position(|spec| spec.table == Some(part)).unwrap_or_else(|| {
            self.parts.push(Spec { table: Some(part), ..Spec::default() });
            self.parts.len() - 1
        });
        &mut self.parts[place]
    }

    pub fn with(mut self, setting: Setting) -> Spec {
        let given = Given::new(setting.key(), Giver::Program);
        self.set(setting, given);
        self
    }

    pub fn with_all(self, settings: impl IntoIterator<Item = Setting>) -> Spec {
        settings.into_iter().fold(self, Spec::with)
    }

    pub fn with_in(mut self, part: Part, setting: Setting) -> Spec {
        let given = Given::new(setting.key(), Giver::Program);
        self.part_mut(part).set(setting, given);
        self
    }

    /// The same, with a received word that was read from a file of this kind.
    pub fn with_received_from(self, word: Word, made_from: Origin) -> Spec {
        let mut spec = self;
        spec.set(Setting::Received(word), Given { made_from, ..Given::new(Key::Received, Giver::Program) });
        spec
    }

    /// The same, with the values that another description has for some keys.
    pub fn taking(mut self, other: &Spec, keys: &[Key]) -> Spec {
        for &key in keys {
            if let (Some(setting), Some(given)) = (other.setting(key), other.given(key)) {
                self.set(setting, given.clone());
            }
        }
        self
    }

    pub fn without(mut self, keys: &[Key]) -> Spec {
        self.given.retain(|given| !keys.contains(&given.key));
        keys.iter().for_each(|&key| self.clear(key));
        self
    }

    pub fn without_part(mut self, part: Part) -> Spec {
        self.parts.retain(|spec| spec.table != Some(part));
        self
    }

    /// Drops the keys that make a received word by damaging a codeword.
    pub fn without_drawing(self) -> Spec {
        let drawing: &[Key] = if self.draws_its_code() { &[] } else { &[Key::Seed, Key::Length] };
        self.without(&[Key::Errors, Key::Erasures, Key::RandomErrors, Key::RandomErasures]).without(drawing)
    }

    pub fn without_answers(self) -> Spec {
        Spec { answers: Vec::new(), ..self }
    }

    /// The same values, to be read by today's rules.
    pub fn current(mut self) -> Spec {
        self.given.iter_mut().for_each(|given| given.is_version_1 = false);
        self.answers.iter_mut().for_each(|entry| entry.is_version_1 = false);
        Spec { parts: self.parts.into_iter().map(Spec::current).collect(), ..self }
    }

    /// Fills in the keys that the code's name stands for. A key that is given beside a standard wins.
    pub fn resolved(self) -> Read<Spec> {
        let stale: Vec<Key> = self.given.iter().filter(|given| !given.is_own()).map(|given| given.key).collect();
        let mut spec = self.without(&stale);
        let Some(name) = spec.code.clone() else { return Ok(spec) };
        for setting in &name.implied {
            if spec.setting(setting.key()).is_some_and(|own| own != *setting) {
                let clash = format!("the code's name says {}: give only one of them", setting.text());
                return Err(spec.error(setting.key(), clash));
            }
            spec.fill(setting.clone(), Giver::Name);
        }
        let of_chain = name.chain.into_iter().flat_map(chains::NamedChain::settings);
        for setting in of_chain.chain(name.standard.into_iter().flat_map(Preset::settings)) {
            spec.fill(setting, Giver::Standard);
        }
        Ok(spec)
    }

    /// The description of one of the codes that this one is made of.
    pub fn part(&self, part: Part) -> Read<Spec> {
        let mut whole = self.clone();
        let own = whole.part_mut(part);
        if part == Part::Inner
            && let Some(inner) = self.code.as_ref().and_then(|name| name.chain?.inner())
        {
            own.fill(Setting::Code(inner), Giver::Program);
        }
        let mut spec = own.clone().resolved()?;
        for given in self.given.iter().filter(|given| given.is_own() && INHERITED.contains(&given.key)) {
            if let Some(setting) = self.setting(given.key)
                && !spec.has(given.key)
            {
                spec.set(setting, Given { giver: Giver::Whole, ..given.clone() });
            }
        }
        Ok(spec)
    }
}
