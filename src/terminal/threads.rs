//! Runs the app's long jobs in the background, so that keys are answered meanwhile.

use std::sync::mpsc::{self, Receiver};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use crate::timeline::{Executor, Job, JobHandle};

/// Gives each job a thread of its own.
pub struct Threads;

/// Nothing is ever sent on this channel. It disconnects when the thread ends.
struct ThreadHandle(Mutex<Receiver<()>>);

impl Executor for Threads {
    fn spawn(&self, job: Job) -> Box<dyn JobHandle> {
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            job();
            drop(sender);
        });
        Box::new(ThreadHandle(Mutex::new(receiver)))
    }
}

impl JobHandle for ThreadHandle {
    fn wait(&self, timeout: Duration) {
        _ = self.0.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(timeout);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::scene::Scene;
    use crate::timeline::{Stage, Timeline};

    #[test]
    fn the_first_step_can_be_read_while_the_script_is_still_running() {
        let (resume, paused) = mpsc::channel::<()>();
        let paused = Mutex::new(paused);
        let script = Arc::new(move |out: &mut crate::timeline::Recorder| {
            out.show(Stage::Start, || Scene::new("first"))?;
            paused.lock().unwrap().recv().unwrap();
            out.show(Stage::Codeword, || Scene::new("second"))
        });
        let timeline = Timeline::start(script, &Threads);
        assert_eq!((timeline.scene(0).title.plain().as_str(), timeline.is_complete()), ("first", false));
        resume.send(()).unwrap();
        timeline.wait_at_most(Duration::MAX);
        assert_eq!((timeline.len(), timeline.is_complete()), (2, true));
    }

    #[test]
    #[should_panic = "a fault of its own"]
    fn a_panic_in_a_script_reaches_the_thread_that_reads_it() {
        Timeline::start(Arc::new(|_| panic!("a bug")), &Threads).wait();
    }
}
