//! What is kept from one run to the next: the reader's place in the course, and the problems that are not saved.
//!
//! Both are written as soon as they change, because a closed terminal can end the process at any moment.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;
use std::{fs, process};

use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};
use itertools::Itertools;

use crate::export::outputs::Outputs;
use crate::learn::Progress;
use crate::problem::Keys;
use crate::scene::Tone;
use crate::view::App;

const PROGRESS: &str = "progress.toml";
/// This folder has a file for each problem, so that several windows never write to the same one.
const UNSAVED: &str = "unsaved";

/// In `ERRATA_STATE`, or else in the platform's folder for such things.
fn state_folder() -> Option<PathBuf> {
    if let Some(chosen) = std::env::var_os("ERRATA_STATE").filter(|folder| !folder.is_empty()) {
        return Some(chosen.into());
    }
    let folders = choose_native_strategy().ok()?;
    Some(folders.state_dir().unwrap_or_else(|| folders.data_dir()).join("errata"))
}

/// If the file is missing or damaged, the course starts from its beginning.
fn read_progress(folder: &Path) -> Progress {
    fs::read_to_string(folder.join(PROGRESS)).ok().and_then(|text| toml::from_str(&text).ok()).unwrap_or_default()
}

pub fn stored_progress() -> Progress {
    state_folder().map(|folder| read_progress(&folder)).unwrap_or_default()
}

pub struct Persistence {
    /// None once the folder has proved unusable.
    folder: Option<PathBuf>,
    progress: Progress,
    /// The text of each problem that this window knows of, and the file that holds it.
    problems: HashMap<String, PathBuf>,
}

impl Persistence {
    /// Offers the app the problems that earlier runs left unsaved.
    pub fn load(app: &mut App) -> Persistence {
        let folder = state_folder();
        let files: Vec<_> = match folder.as_ref().map(|folder| folder.join(UNSAVED).read_dir()) {
            Some(Ok(files)) => files.flatten().collect(),
            _ => Vec::new(),
        };
        let read = |path: PathBuf| {
            let keys = Keys::from_bytes(&fs::read(&path).ok()?, "the kept problem").ok()?;
            (!keys.entries.is_empty()).then_some((keys, path))
        };
        let latest_first = files.iter().map(|file| file.path()).filter(|path| path.is_file()).sorted().rev();
        let found = latest_first.filter_map(read).collect_vec();
        let problems = found.iter().map(|(keys, path)| (keys.to_toml(), path.clone())).collect();
        app.offer(found.into_iter().map(|(keys, _)| keys));
        Persistence { folder, progress: app.progress.clone(), problems }
    }

    /// Writes whatever has changed. If the folder cannot be written, the reader is told once.
    pub fn update(&mut self, app: &mut App) {
        let Some(folder) = self.folder.clone() else { return };
        // The thread that ends the process on a signal waits for this lock, so no file is left half written.
        let _stdout = io::stdout().lock();
        if let Err(error) = self.save_progress(&folder, app).and_then(|()| self.save_problems(&folder, app)) {
            self.folder = None;
            app.notify(format!("nothing can be kept after you quit: {}", super::reason(error)), Tone::Marked);
        }
    }

    fn save_progress(&mut self, folder: &Path, app: &App) -> io::Result<()> {
        if app.progress == self.progress {
            return Ok(());
        }
        self.progress = app.progress.clone();
        // Another window may have finished other lessons meanwhile.
        let mut progress = app.progress.clone();
        progress.merge(read_progress(folder));
        store(folder, PROGRESS, &toml::to_string(&progress).map_err(io::Error::other)?)
    }

    /// The new version of a problem is written before the old one is removed, so at least one of them always exists.
    fn save_problems(&mut self, folder: &Path, app: &App) -> io::Result<()> {
        let unsaved = app.unsaved().map(|keys| keys.to_toml()).collect_vec();
        let folder = folder.join(UNSAVED);
        for text in &unsaved {
            if !self.problems.contains_key(text) {
                let name = format!("{}-{}.toml", UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos(), process::id());
                store(&folder, &name, text)?;
                self.problems.insert(text.clone(), folder.join(name));
            }
        }
        for (_, path) in self.problems.extract_if(|text, _| !unsaved.contains(text)) {
            // Another window may have removed it already.
            let _ = fs::remove_file(path);
        }
        Ok(())
    }
}

fn store(folder: &Path, name: &str, text: &str) -> io::Result<()> {
    let outputs = Outputs::default();
    outputs.open_folder(folder).map_err(io::Error::other)?;
    outputs.write_text(&folder.join(name), text)?;
    outputs.commit()
}
