//! A scene, with the timelines that open from it.

use std::sync::Arc;

use super::{Argument, Cancellable, Recorder, Script};
use crate::scene::{Scene, Shareable};

#[derive(Clone, Default)]
pub struct Step {
    pub scene: Scene,
    /// What stepping into it opens, where its facts do not imply that.
    pub child: Option<Child>,
    /// Why it works: an argument of its own, or else its stage's.
    pub reason: Option<Child>,
}

/// A timeline inside a step.
#[derive(Clone)]
pub struct Child {
    pub title: &'static str,
    pub script: Script,
}

impl Child {
    pub fn new(
        title: &'static str,
        script: impl Fn(&mut Recorder) -> Cancellable<()> + Send + Sync + 'static,
    ) -> Child {
        Child { title, script: Arc::new(script) }
    }

    /// Like [`new`](Self::new), but keeps a clone of `context` and lends it to the script.
    pub fn with_context<C: Shareable>(
        title: &'static str,
        context: &C,
        script: impl Fn(&C, &mut Recorder) -> Cancellable<()> + Send + Sync + 'static,
    ) -> Child {
        let context = context.clone();
        Child::new(title, move |out| script(&context, out))
    }
}

impl Scene {
    pub fn child(self, child: impl Into<Option<Child>>) -> Step {
        Step { child: child.into(), ..self.into() }
    }

    /// Gives this step an argument of its own.
    pub fn reason(self, argue: impl Fn() -> Argument + Send + Sync + 'static) -> Step {
        Step { reason: Some(Argument::lazily(argue)), ..self.into() }
    }
}

impl From<Scene> for Step {
    fn from(scene: Scene) -> Step {
        Step { scene, ..Step::default() }
    }
}
