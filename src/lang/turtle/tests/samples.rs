//! What the samples promise, beyond running as they are.

use std::path::Path;

use crate::drawing::stream;
use crate::lang::turtle::Turtle;
use crate::runtime::testing::run;
use crate::runtime::{Dialect, Language, MemoryHost, Status, Unit};

fn sample(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("samples/turtle").join(name)).unwrap()
}

/// Runs the start of a program, and gives its host if it has not failed.
#[track_caller]
fn start(text: &str, dialect: Dialect, budget: u64) -> MemoryHost {
    let (mut host, mut run) = (MemoryHost { dialect, ..MemoryHost::default() }, Turtle.start());
    let source = host.disk.sources.add("sample", None, text);
    let status =
        run.load(&source, Unit::Program, &mut host).map_or_else(Status::Failed, |()| run.resume(budget, &mut host));
    assert!(!matches!(status, Status::Failed(_)), "{status:?}\n{text}");
    host
}

#[test]
fn a_group_keeps_to_the_language_of_the_course() {
    for name in ["square", "star", "spiral", "string-art", "spirograph", "harmonograph", "butterfly"] {
        assert!(start(&sample(&format!("{name}.turtle")), Dialect::Course, 100_000).primitives.len() > 4, "{name}");
    }
}

#[test]
fn no_slider_leads_to_a_fault_at_either_end() {
    let mut tried = 0;
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("samples/turtle").read_dir().unwrap() {
        let text = sample(entry.unwrap().file_name().to_str().unwrap());
        let tokens = Turtle.highlight(&text);
        for slider in Turtle.outline(&text, &tokens).unwrap().parameters(20) {
            let bounds = slider.bounds.unwrap_or_else(|| panic!("{} has no range in\n{text}", slider.name));
            for end in [bounds.start(), bounds.end()] {
                let mut moved = text.clone();
                moved.replace_range(slider.literal.range.clone(), &end.to_string());
                start(&moved, Dialect::Whole, 200_000);
            }
            tried += 1;
        }
    }
    assert!(tried > 20, "{tried}");
}

#[test]
fn the_french_welcome_draws_the_same_picture() {
    let [english, french] =
        ["welcome.turtle", "bienvenue.turtle"].map(|name| run(&Turtle, &sample(name), &[]).0.primitives);
    assert_eq!(english, french);
}

#[test]
fn a_wave_ends_its_sweep_where_it_began() {
    for name in ["ripple.turtle", "jellyfish.turtle"] {
        let [first, middle, last] = [0, 180, 360].map(|time| {
            let (host, _) = run(&Turtle, &sample(name).replace("set TIME 0", &format!("set TIME {time}")), &[]);
            let mut text = Vec::new();
            stream::write(&mut text, &host.primitives);
            text
        });
        assert!(first == last && first != middle, "{name}");
    }
}
