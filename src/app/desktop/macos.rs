//! The two requests that macOS makes of an application and not of its window: to open files, and to quit.
//!
//! winit's application delegate answers neither, and is made too late to be changed: the files of a double-click come
//! before the window does. So the two methods go to `NSObject`, as an Objective-C category would put them.

use std::ffi::CStr;
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock};

use objc2::runtime::{AnyObject, Imp, NSObject, Sel};
use objc2::{ClassType, sel};
use objc2_foundation::{NSArray, NSURL};

use crate::app::jobs::lock;

static FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static CONTEXT: OnceLock<egui::Context> = OnceLock::new();
static HAS_EDITS: Mutex<bool> = Mutex::new(false);

type OpenUrls = extern "C-unwind" fn(&AnyObject, Sel, &AnyObject, &NSArray<NSURL>);
type ShouldTerminate = extern "C-unwind" fn(&AnyObject, Sel, &AnyObject) -> usize;

/// To be called before the event loop is made.
#[allow(unsafe_code)]
pub fn listen() {
    // SAFETY: a method is called through the type that its encoding gives, which is the type that it has here.
    let methods: [(Sel, Imp, &CStr); 2] = unsafe {
        [
            (sel!(application:openURLs:), std::mem::transmute::<OpenUrls, Imp>(open_urls), c"v@:@@"),
            (sel!(applicationShouldTerminate:), std::mem::transmute::<ShouldTerminate, Imp>(should_terminate), c"Q@:@"),
        ]
    };
    for (name, method, encoding) in methods {
        let class = std::ptr::from_ref(NSObject::class()).cast_mut();
        // SAFETY: the class and the encoding are static, and a method may be added to a class that is in use.
        unsafe { objc2::ffi::class_addMethod(class, name, method, encoding.as_ptr()) };
    }
}

/// Notes whether quitting would lose anything, and gives the files that the Finder has asked to open.
pub fn exchange(context: &egui::Context, has_edits: bool) -> Vec<PathBuf> {
    CONTEXT.get_or_init(|| context.clone());
    *lock(&HAS_EDITS) = has_edits;
    std::mem::take(&mut lock(&FILES))
}

extern "C-unwind" fn open_urls(_: &AnyObject, _: Sel, _: &AnyObject, urls: &NSArray<NSURL>) {
    // The words of the command line come here too, such as `view`.
    let paths = urls.iter().filter_map(|url| Some(PathBuf::from(url.path()?.to_string())));
    lock(&FILES).extend(paths.filter(|path| path.exists()));
    if let Some(context) = CONTEXT.get() {
        context.request_repaint();
    }
}

extern "C-unwind" fn should_terminate(_: &AnyObject, _: Sel, _: &AnyObject) -> usize {
    const CANCEL: usize = 0;
    const NOW: usize = 1;
    let Some(context) = CONTEXT.get().filter(|_| *lock(&HAS_EDITS)) else { return NOW };
    context.send_viewport_cmd_to(egui::ViewportId::ROOT, egui::ViewportCommand::Close);
    CANCEL
}
