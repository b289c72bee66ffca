//! Signals, job control, and a terminal that is closed. These exist only on Unix.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::thread;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::retry_on_intr;
use rustix::process::{Signal, kill_current_process_group};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::{emulate_default_handler, raise};

/// Calls `before` when a signal is about to end or stop the process, and `after` when a stopped process goes on.
/// SIGHUP keeps its default, because a terminal that is closed cannot be restored.
pub fn watch(before: fn(), after: impl Fn() + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGTERM, SIGINT, SIGQUIT, SIGTSTP])?;
    thread::spawn(move || {
        for signal in signals.forever() {
            // Holding the lock keeps a frame from being drawn on the restored screen.
            let _stdout = io::stdout().lock();
            before();
            let _ = emulate_default_handler(signal);
            after();
            // This wakes the event loop, which then draws again.
            let _ = raise(SIGWINCH);
        }
    });
    thread::spawn(exit_on_hangup);
    Ok(())
}

/// Ends the process when the terminal is closed. SIGHUP does that too, unless it is ignored or never passed on to us.
/// Then crossterm would read the end of the input again and again, without ever returning.
fn exit_on_hangup() {
    let stdout = io::stdout();
    // A hangup is always reported, so asking for no event waits for nothing else.
    let mut terminal = [PollFd::new(&stdout, PollFlags::empty())];
    if retry_on_intr(|| poll(&mut terminal, None)).is_ok() && terminal[0].revents().contains(PollFlags::HUP) {
        let _stdout = stdout.lock();
        std::process::exit(128 + SIGHUP);
    }
}

/// Stops every process of the pipeline, as the terminal itself does for Ctrl-Z when it is not in raw mode.
pub fn stop_job() -> io::Result<()> {
    Ok(kill_current_process_group(Signal::TSTP)?)
}

/// Does the last piece of the program's work. A signal that would end the process waits until that is done.
pub fn finish_with<T>(work: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let caught = Arc::new(AtomicUsize::new(0));
    for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ] {
        signal_hook::flag::register_usize(signal, caught.clone(), signal as usize)?;
    }
    let result = work()?;
    match caught.load(SeqCst) {
        0 => Ok(result),
        signal => emulate_default_handler(signal as i32).map(|()| result),
    }
}
