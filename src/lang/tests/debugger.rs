//! Breakpoints, steps and the inspector.

use super::*;
use crate::runtime::{Breakpoint, Inspection, Step, Variable};
use crate::source::FileId;

const FACTORIAL: &str = "\
func f(n) {
    if (n == 1) { return 1; };
    below = f(n - 1);
    return n * below;
};
x = f(3);
print(x);";

impl TestSession {
    fn break_at(&mut self, lines: &[usize]) {
        let breakpoints: Vec<_> = lines.iter().map(|&line| Breakpoint { file: FileId::default(), line }).collect();
        self.run.debugger().unwrap().set_breakpoints(&breakpoints, &self.host);
    }

    fn inspect(&mut self) -> Inspection {
        self.run.debugger().unwrap().inspect()
    }

    /// The line of the next pause, or `None` at the end.
    fn pause(&mut self, step: Option<Step>) -> Option<usize> {
        if let Some(step) = step {
            self.run.debugger().unwrap().step(step);
        }
        let span = (self.proceed() == Status::Paused).then(|| self.inspect().processes[0].frames[0].span)?;
        Some(self.host.disk.sources.get(span.file).unwrap().line(span.start))
    }

    fn pauses(&mut self, step: Option<Step>) -> Vec<usize> {
        std::iter::from_fn(|| self.pause(step)).collect()
    }

    /// Each process's frames, then the globals.
    fn state(&mut self) -> String {
        let list = |variables: &[Variable]| {
            variables.iter().map(|v| format!("{}={}", v.name, v.value)).collect::<Vec<_>>().join(" ")
        };
        let Inspection { processes, globals } = self.inspect();
        let mut text = String::new();
        for process in processes {
            text += &format!("#{} ", process.number);
            for frame in process.frames {
                text += &format!("{}({}) ", frame.name.unwrap_or_default(), list(&frame.variables));
            }
        }
        text + &list(&globals)
    }
}

/// Two instructions in a row often share a handler.
#[test]
fn a_breakpoint_holds_on_any_of_several_sums_in_a_row() {
    for line in 2..=5 {
        let mut session = TestSession::loaded(&Tourte, &format!("a = 1;{}", "\na = a + 1;".repeat(4)));
        session.break_at(&[line]);
        assert_eq!(session.pause(None), Some(line));
        assert_eq!(session.state(), format!("#0 () a={}", line - 1));
    }
}

#[test]
fn steps_go_into_over_and_out() {
    assert_eq!(TestSession::loaded(&Tourte, FACTORIAL).pauses(Some(Step::Into)), [1, 6, 2, 3, 2, 3, 2, 2, 4, 4, 7]);
    assert_eq!(TestSession::loaded(&Tourte, FACTORIAL).pauses(Some(Step::Over)), [1, 6, 7]);
    let mut session = TestSession::loaded(&Tourte, FACTORIAL);
    session.break_at(&[3]);
    assert_eq!(session.pause(None), Some(3));
    session.break_at(&[]);
    assert_eq!([Step::Over, Step::Out].map(|step| session.pause(Some(step))), [Some(4), Some(7)]);
    assert_eq!(session.outcome(Status::OutOfBudget), "6");
}

#[test]
fn a_breakpoint_stops_once_for_each_visit_to_its_line() {
    let mut session = TestSession::loaded(&Tourte, FACTORIAL);
    session.break_at(&[2, 5, 7, 99]);
    assert_eq!(session.pauses(None), [2, 2, 2, 7]);
    let mut session = TestSession::loaded(&Minilang, "n = 0\nloop\n  n = n + 1\n  exit if n == 2\nprint(n)");
    session.break_at(&[4]);
    assert_eq!((session.pauses(None), &*session.host.output), (vec![4, 4], "2\n"));
}

#[test]
fn recursive_calls_each_show_their_own_variables() {
    let mut session = TestSession::loaded(&Tourte, FACTORIAL);
    session.break_at(&[4]);
    session.pause(None);
    assert_eq!(session.state(), "#0 f(n=2 below=1) f(n=3 below=none) () f=<func f>");
}

#[test]
fn captured_variables_show_their_content() {
    let mut session = TestSession::loaded(&Minilang, "def f(a)\n  def g()\n    exit a\n  exit g()\nf([1, k='x'])");
    session.break_at(&[3]);
    session.pause(None);
    assert_eq!(session.state(), r#"#0 g(a=[1, k="x"]) f(a=[1, k="x"] g=<def g>) () f=<def f>"#);
}

#[test]
fn each_process_shows_its_own_bindings() {
    let program = "\
n = 'global'
function inner(n) do
    await (n == 'main')
    pass
end
function outer(n) do inner(n + 1) end
parallel outer(1)
setAtomicTime(1000)
parallel outer(5)
for (i, 1) do inner('main') end";
    let mut session = TestSession::loaded(&Neon, program);
    session.break_at(&[4]);
    session.pause(None);
    let globals = r#"n="global" inner=<function> outer=<function>"#;
    assert_eq!(
        session.state(),
        format!(r#"#0 inner(n="main") (i=0) #2 outer(n=5) #1 inner(n=2) outer(n=1) {globals}"#)
    );
}

#[test]
fn a_running_program_can_be_paused_wherever_it_is() {
    let programs: [(&dyn Language, &str); 4] = [
        (&Tourte, "\nwhile True {}"),
        (&Minilang, "loop\n  0"),
        (&Neon, "\nfor (i, Infinity) do end"),
        (&Neon, "\nawait (False)"),
    ];
    for (language, text) in programs {
        let mut session = TestSession::loaded(language, text);
        assert!(matches!(session.resume(), Status::OutOfBudget | Status::Idle));
        assert!([0, 1].map(|_| session.pause(Some(Step::Into))).contains(&Some(2)), "{text}");
    }
}

#[test]
fn deep_stacks_and_long_values_are_cut_short() {
    let mut session =
        TestSession::loaded(&Tourte, "s = \"é\" * 9999;\nfunc f(n) { if n < 500 { f(n + 1); }\nreturn; }\nf(1);");
    session.break_at(&[3]);
    session.pause(None);
    let Inspection { processes, globals } = session.inspect();
    assert_eq!((processes[0].frames.len(), processes[0].frames_left_out), (100, 401));
    assert_eq!(processes[0].frames[99].variables[0].value, "401");
    assert_eq!(globals[0].value, format!("\"{}…", "é".repeat(119)));
}

#[test]
fn stepping_through_a_program_does_not_change_what_it_does() {
    let mut stepped = 0;
    for language in scripts() {
        let folder = format!("{}/tests/cases/{}", env!("CARGO_MANIFEST_DIR"), language.syntax().id);
        let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.extension().is_some_and(|own| own == language.syntax().extension)) {
            let (text, mut session) = (std::fs::read_to_string(&path).unwrap(), TestSession::new(language));
            let mut status = session.load(&text, Unit::Program);
            for step in [Step::Into, Step::Into, Step::Into, Step::Over].into_iter().cycle().take(400) {
                if !matches!(status, Status::OutOfBudget | Status::Paused) {
                    break;
                }
                session.inspect();
                session.run.debugger().unwrap().step(step);
                (status, stepped) = (session.proceed(), stepped + 1);
            }
            while status == Status::Paused {
                status = session.proceed();
            }
            assert_eq!(session.outcome(status), run(language, &text), "{}", path.display());
        }
    }
    assert!(stepped > 3000, "{stepped}");
}

#[test]
fn breakpoints_and_steps_reach_into_imported_files() {
    let programs: [(&dyn Language, &str, &str, &str); 3] = [
        (&Tourte, "lib.tourte", "func f() {\nx = 1;\nx = 2;\n}", "import 'lib';\nf();\nf();"),
        (&Cmm, "lib", "fun f() : void {\nint x = 1;\nx = 2;\n}", "#include \"lib\"\nf();\nf();\nreturn;"),
        (&Neon, "lib.ne", "function f() do\nx = 1\nx = 2\nend", "import ('lib')\nf()\nf()"),
    ];
    for (language, name, library, text) in programs {
        let (mut session, _folder) = TestSession::beside(language, &[(name, library)]);
        session.load(text, Unit::Program);
        let file = session.host.disk.sources.iter().find(|source| source.text == library).unwrap().id;
        session.run.debugger().unwrap().set_breakpoints(&[Breakpoint { file, line: 3 }], &session.host);
        let places = [None, Some(Step::Over), Some(Step::Into)].map(|step| {
            if let Some(step) = step {
                session.run.debugger().unwrap().step(step);
            }
            assert_eq!(session.proceed(), Status::Paused);
            let span = session.run.debugger().unwrap().inspect().processes[0].frames[0].span;
            (span.file == file, session.host.disk.sources.get(span.file).unwrap().line(span.start))
        });
        assert_eq!(places, [(true, 3), (false, 3), (true, 2)], "{language:?}");
    }
}
