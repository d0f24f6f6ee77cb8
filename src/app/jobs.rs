//! Work done away from the window's thread. Dropping a [`Job`] cancels it, so a newer one simply replaces it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::cancellation::IsCancelled;
use crate::limits::STACK_BYTES;

/// Starts jobs, wakes the window for them, and collects their panics.
#[derive(Clone)]
pub struct Workers {
    context: egui::Context,
    crashes: Arc<Mutex<Vec<String>>>,
}

/// The window's end of a piece of work.
pub struct Job<Report> {
    task: Arc<Task<Report>>,
    started: Instant,
}

/// The worker's end.
pub struct Task<Report> {
    /// Only the latest is kept, so a window that is not looking piles nothing up.
    report: Mutex<Option<Report>>,
    has_news: Condvar,
    is_cancelled: AtomicBool,
    is_over: AtomicBool,
    context: egui::Context,
}

impl Workers {
    pub fn new(context: &egui::Context) -> Self {
        Self { context: context.clone(), crashes: Arc::default() }
    }

    /// Runs `work` on a thread of its own. What it returns is its last report.
    pub fn spawn<Report: Send + 'static>(
        &self,
        work: impl FnOnce(&Task<Report>) -> Option<Report> + Send + 'static,
    ) -> Job<Report> {
        let (report, has_news, is_cancelled, is_over) = Default::default();
        let task = Arc::new(Task { report, has_news, is_cancelled, is_over, context: self.context.clone() });
        let (workers, own_task) = (self.clone(), Arc::clone(&task));
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            match catch_unwind(AssertUnwindSafe(|| work(&own_task))) {
                Ok(None) => {}
                Ok(last) => *lock(&own_task.report) = last,
                Err(panic) => {
                    let text = panic.downcast_ref::<String>().map(String::as_str);
                    workers.note_crash(text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default());
                }
            }
            own_task.is_over.store(true, Ordering::Release);
            own_task.wake();
        });
        if let Err(error) = thread {
            self.note_crash(&error.to_string());
            task.is_over.store(true, Ordering::Release);
        }
        Job { task, started: Instant::now() }
    }

    /// A report on each job that has panicked since the last call.
    pub fn take_crashes(&self) -> Vec<String> {
        std::mem::take(&mut lock(&self.crashes))
    }

    /// Asks for a frame once `delay` has passed.
    pub fn wake_after(&self, delay: Duration) {
        self.context.request_repaint_after(delay);
    }

    fn note_crash(&self, cause: &str) {
        lock(&self.crashes)
            .push(tr!("Plastron met an error of its own, and your text is safe: {cause}", cause = cause));
        self.context.request_repaint();
    }
}

impl<Report> Job<Report> {
    /// The newest report not yet taken.
    pub fn take(&self) -> Option<Report> {
        lock(&self.task.report).take()
    }

    /// Waits a moment for a report. A frame with nothing new to show would only take the cores from the work.
    pub fn linger(&self, longest: Duration) {
        let is_awaited = |report: &mut Option<Report>| report.is_none() && !self.task.is_over.load(Ordering::Acquire);
        drop(self.task.has_news.wait_timeout_while(lock(&self.task.report), longest, is_awaited));
    }

    /// Asks the work to end, and still lets it report.
    pub fn cancel(&self) {
        self.task.is_cancelled.store(true, Ordering::Relaxed);
    }

    pub fn age(&self) -> Duration {
        self.started.elapsed()
    }

    /// Whether the work has ended and its last report has been taken.
    pub fn is_spent(&self) -> bool {
        self.task.is_over.load(Ordering::Acquire) && lock(&self.task.report).is_none()
    }
}

impl<Report> Drop for Job<Report> {
    fn drop(&mut self) {
        self.cancel();
    }
}

/// The newest report of the job in `slot`, which is emptied once that job has nothing more to say.
pub fn poll<Report>(slot: &mut Option<Job<Report>>) -> Option<Report> {
    let report = slot.as_ref()?.take();
    slot.take_if(|job| job.is_spent());
    report
}

impl<Report> Task<Report> {
    pub fn report(&self, report: Report) {
        *lock(&self.report) = Some(report);
        self.wake();
    }

    /// For reports that come faster than anyone reads.
    pub fn report_calmly(&self, report: Report) {
        *lock(&self.report) = Some(report);
        self.context.request_repaint_after(Duration::from_millis(100));
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    pub fn wake(&self) {
        self.has_news.notify_all();
        request_one_frame(&self.context);
    }

    /// Sleeps for `delay`, or gives `None` as soon as the job is cancelled.
    pub fn wait(&self, delay: Duration) -> Option<()> {
        let end = Instant::now() + delay;
        while Instant::now() < end && !self.is_cancelled() {
            std::thread::sleep(Duration::from_millis(10));
        }
        (!self.is_cancelled()).then_some(())
    }
}

/// `request_repaint` brings two frames, and the second takes its time from the workers.
pub fn request_one_frame(context: &egui::Context) {
    context.request_repaint_after(Duration::from_micros(1));
}

/// Lets the window's threads go before this one. It matters where the screen is drawn by the same cores.
pub fn give_way() {
    // Elsewhere this call would slow the whole process.
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(10);
}

/// A worker that panicked leaves data that is still fit to show.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A question that is asked again at every frame, and answered by a job whenever it changes.
pub struct Query<Question, Answer> {
    asked: Option<Question>,
    job: Option<Job<(Question, Answer)>>,
    answer: Option<(Question, Answer)>,
}

impl<Question, Answer> Default for Query<Question, Answer> {
    fn default() -> Self {
        Self { asked: None, job: None, answer: None }
    }
}

impl<Question: Clone + PartialEq + Send + 'static, Answer: Send + 'static> Query<Question, Answer> {
    /// A younger job is left to finish, or a hand that keeps moving would never see an answer.
    const PATIENCE: Duration = Duration::from_millis(150);

    /// Sees to it that `question` gets answered. `prepare` is called only when work must start.
    pub fn ask<Work>(&mut self, workers: &Workers, question: Question, prepare: impl FnOnce() -> Work)
    where
        Work: FnOnce(IsCancelled<'_>) -> Option<Answer> + Send + 'static,
    {
        self.answer = poll(&mut self.job).or(self.answer.take());
        if self.asked.as_ref() == Some(&question) {
            return;
        }
        match self.job.as_ref().and_then(|job| Self::PATIENCE.checked_sub(job.age())) {
            Some(left) => workers.wake_after(left),
            None => {
                let work = prepare();
                self.asked = Some(question.clone());
                self.job = Some(workers.spawn(move |task| Some((question, work(&|| task.is_cancelled())?))));
            }
        }
    }

    /// Whether the last answer is to the last question.
    pub fn is_answered(&self) -> bool {
        self.answer.as_ref().is_some_and(|(question, _)| Some(question) == self.asked.as_ref())
    }

    /// The last answer given, which may be to an earlier question.
    pub fn latest(&self) -> Option<&(Question, Answer)> {
        self.answer.as_ref()
    }
}
