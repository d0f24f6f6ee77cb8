//! Makes a signal that would end the process wait until no file is half written.

#[cfg(unix)]
pub use self::unix::hold;

/// Windows ends a process with no signal.
#[cfg(not(unix))]
pub fn hold() -> impl Sized {}

#[cfg(unix)]
mod unix {
    use std::ffi::c_int;
    use std::sync::atomic::Ordering::SeqCst;
    use std::sync::atomic::{AtomicBool, AtomicUsize};
    use std::sync::{Arc, LazyLock, Mutex, PoisonError};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::{flag, low_level};

    /// Signals wait until it is dropped.
    pub struct HeldSignals(());

    #[derive(Default)]
    struct Gate {
        holders: Mutex<usize>,
        is_open: Arc<AtomicBool>,
        /// The signal that is waiting, or 0.
        waiting: Arc<AtomicUsize>,
    }

    static GATE: LazyLock<Gate> = LazyLock::new(|| {
        let gate = Gate::default();
        for signal in deadly_signals() {
            // Without these, the signal ends the process at once, as it did before.
            let _ = flag::register_usize(signal, Arc::clone(&gate.waiting), signal as usize);
            let _ = flag::register_conditional_default(signal, Arc::clone(&gate.is_open));
        }
        gate
    });

    pub fn hold() -> HeldSignals {
        let mut holders = GATE.holders.lock().unwrap_or_else(PoisonError::into_inner);
        *holders += 1;
        GATE.is_open.store(false, SeqCst);
        HeldSignals(())
    }

    impl Drop for HeldSignals {
        fn drop(&mut self) {
            let mut holders = GATE.holders.lock().unwrap_or_else(PoisonError::into_inner);
            *holders -= 1;
            if *holders == 0 {
                GATE.is_open.store(true, SeqCst);
                if let signal @ 1.. = GATE.waiting.load(SeqCst) {
                    let _ = low_level::emulate_default_handler(signal as c_int);
                }
            }
        }
    }

    /// One that is ignored, as under `nohup`, or that has a handler must stay so. Only Linux tells which they are.
    fn deadly_signals() -> Vec<c_int> {
        let Ok(status) = std::fs::read_to_string("/proc/self/status") else { return vec![SIGTERM] };
        let masks = status.lines().filter_map(|line| line.strip_prefix("SigIgn:").or(line.strip_prefix("SigCgt:")));
        let taken = masks.filter_map(|mask| u128::from_str_radix(mask.trim(), 16).ok()).fold(0, |all, mask| all | mask);
        [SIGTERM, SIGHUP, SIGINT, SIGXFSZ].into_iter().filter(|signal| taken & (1 << (signal - 1)) == 0).collect()
    }
}
