//! The turtle in the four scripting languages: asking for it, its values and faults, and the places of its marks.

use std::path::Path;

use super::*;
use crate::drawing::stream;

/// Each language, with what goes before and after a call of the turtle's.
const DRAWERS: [(&dyn Language, &str, &str); 4] = [
    (&Tourte, "import \"turtle\";\n", ";"),
    (&Minilang, "\nturtle.", ""),
    (&Cmm, "#include \"turtle\"\n", "; return;"),
    (&Neon, "import (\"turtle\")\n", ""),
];

fn has_canvas(language: &dyn Language, text: &str) -> bool {
    let mut host = MemoryHost::default();
    language.check(&host.disk.sources.add("test", None, text), &mut host);
    host.has_canvas
}

#[test]
fn every_scripting_language_is_tried_here() {
    assert_eq!(DRAWERS.map(|(language, ..)| language).to_vec(), scripts().collect::<Vec<_>>());
}

#[test]
fn the_cases_give_their_streams() {
    let mut checked = 0;
    for language in scripts() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(language.syntax().id);
        let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
        for expected in paths.filter(|path| path.extension().is_some_and(|extension| extension == "drawing")) {
            let text = std::fs::read_to_string(expected.with_extension(language.syntax().extension)).unwrap();
            let mut drawn = Vec::new();
            stream::write(&mut drawn, &crate::runtime::testing::run(language, &text, &[]).0.primitives);
            assert_eq!(String::from_utf8(drawn).unwrap(), std::fs::read_to_string(&expected).unwrap(), "{expected:?}");
            checked += 1;
        }
    }
    assert!(checked >= 6);
}

#[test]
fn a_check_opens_the_canvas_only_for_a_script_that_asks() {
    for (language, before, after) in DRAWERS {
        assert!(has_canvas(language, &format!("{before}forward(1){after}")), "{language:?}");
        assert!(has_canvas(language, &format!("{before}forward(1 +")), "{language:?}");
        assert!(!has_canvas(language, &format!("print(\"turtle\"){after}")), "{language:?}");
    }
    assert!(has_canvas(&Minilang, "def f()\n t = turtle"));
    for own in ["turtle = 1\nprint(turtle)", "def f(turtle)\n print(turtle)", "def f()\n turtle.a\nturtle = [a=1]"] {
        assert!(!has_canvas(&Minilang, own), "{own}");
    }
    assert!(check_drawing(&Neon, "import ('tur' + 'tle'); forward(1)", "LineTo 0 -1").host.has_canvas);
    assert!(check_drawing(&Minilang, "turtle.forward(1)\nturtle = 2", "LineTo 0 -1").host.has_canvas);
}

#[test]
fn a_file_or_a_definition_of_the_script_s_own_wins() {
    for (language, file, library, text) in [
        (&Tourte as &dyn Language, "turtle.tourte", "func forward(n) { print(n); }", "import 'turtle'; forward(7);"),
        (&Cmm, "turtle", "fun forward(int n) : void { print(n); }", "#include \"turtle\"\nforward(7); return;"),
        (&Neon, "turtle.ne", "forward = print", "import ('turtle'); forward(7)"),
    ] {
        let (mut session, _folder) = TestSession::beside(language, &[(file, library)]);
        let status = session.load(text, Unit::Program);
        assert_eq!((session.outcome(status).as_str(), session.host.has_canvas), ("7", false));
    }
    check(&Tourte, "func dot(n) { print(n); } import 'turtle'; dot(7);", "7");
    check(&Cmm, "#include \"turtle\"\nint width = 7; dot(width); fun dot(int n) : void { print(n); } return;", "7");
    check(&Neon, "function f(dot) do import ('turtle'); print(dot) end; f(7); print(dot)", "7\n<built-in function>");
}

#[test]
fn numbers_are_the_language_s_own() {
    let calls = "sin(30), floor(-2.5), abs(-3), sqrt(4), xcor()";
    check(&Tourte, &format!("import 'turtle'; print({calls});"), "0.49999999999999994 -3 3 2.0 0.0");
    check(&Neon, &format!("import ('turtle'); print({calls})"), "-0.988032 -3 3 2 0");
    check_drawing(
        &Cmm,
        &format!("#include \"turtle\"\nwrite({calls}, 'c'); return;"),
        "Text 20 0 center 0.5 -3.0 3 2.0 0.0 c",
    );
    let gradient = "float a; for (int i; i < 10; i++) { a += 0.1; } opacity(a); return;";
    check_drawing(&Cmm, &format!("#include \"turtle\"\n{gradient}"), "Opacity 1");
}

#[test]
fn a_seed_gives_the_same_drawing_in_every_language() {
    let drawn = |language, text| {
        let mut session = TestSession::loaded(language, text);
        session.proceed();
        session.drawn()
    };
    let expected = drawn(crate::lang::DEFAULT, "position random(1, 9), noise(1, 2)");
    assert_eq!(drawn(&Tourte, "import 'turtle'; position(random(1, 9), noise(1, 2));"), expected);
    assert_eq!(drawn(&Neon, "import ('turtle'); randint(0, 9); position(random(1, 9), noise(1, 2))"), expected);
}

#[test]
fn write_shows_values_as_print_does() {
    check_drawing(
        &Tourte,
        r#"import "turtle"; write("a\nb", 1.0, ["c"], none);"#,
        r#"Text 20 0 center a b 1.0 ["c"] none"#,
    );
    check_drawing(&Minilang, "turtle.write(1.0, [x=1])", "Text 20 0 center 1 [x=1]");
    let text = "import ('turtle'); function T~repr(t) do output('<', t>>x, '>') end; write([T(x: 1)], 2); print(3)";
    assert_eq!(check_drawing(&Neon, text, "Text 20 0 center [<1>] 2").host.output, "3\n");
    check_fault(&Tourte, "import 'turtle'; write('a' * 17000000);", "MemoryError:1", "16 MiB");
}

#[test]
fn wrong_calls_are_faults_of_the_language_s_kinds() {
    let types = ["TypeError", "TypeError", "TypeError", "IncorrectFunctionCall"];
    let values = ["ValueError", "TypeError", "ValueError", "OutOfRange"];
    let orders = ["ValueError", "TypeError", "ValueError", "IncorrectFunctionCall"];
    for (call, kinds, part) in [
        ("forward(\"far\")", types, ""),
        ("forward()", types, "1 argument"),
        ("color(1, 0)", types, "three numbers"),
        ("textalign(3)", types, "string"),
        ("color(\"ornage\")", values, "`orange`"),
        ("color(255, 128, 0)", values, "`1, 0.5, 0`"),
        ("textalign(\"centre\")", values, "`center`"),
        ("dot(-1)", values, "-1"),
        ("random(2, 1)", values, "bound"),
        ("end_fill()", orders, "`begin_fill()`"),
        ("restore()", orders, "`save()`"),
    ] {
        for ((language, before, after), kind) in DRAWERS.into_iter().zip(kinds) {
            check_fault(language, &format!("{before}{call}{after}"), &format!("{kind}:2"), part);
        }
    }
    check_fault(&Tourte, "import 'turtle'; size = 1; forward(sise);", "TypeError:1", "`size`");
    check_fault(&Tourte, "import 'turtle'; forward(10 ** 400);", "ValueError:1", "finite");
    let caught = "import ('turtle'); begin_fill(); try begin_fill() except (IncorrectFunctionCall) do end_fill() end
        try forward(NaN) except (OutOfRange) do forward(1) end";
    check_drawing(&Neon, caught, "BeginFill 0 0 0; EndFill; LineTo 0 -1");
}

#[test]
fn an_area_left_open_earns_a_warning_except_in_the_console() {
    for (language, before, after) in DRAWERS {
        let host = check_drawing(language, &format!("{before}begin_fill(){after}"), "BeginFill 0 0 0").host;
        let places: Vec<_> = host.warnings.iter().map(|warning| host.disk.sources.place(warning.span)).collect();
        assert_eq!(places, ["test:2:1"]);
    }
    let mut session = check_drawing(&Tourte, "import 'turtle'; right(90); forward(5); save();", "LineTo 5 0");
    for entry in ["begin_fill()", "forward(1)", "1 / 0", "end_fill()", "restore()"] {
        session.enter(entry);
    }
    assert_eq!(session.drawn(), "BeginFill 0 0 0; LineTo 6 0; EndFill; MoveTo 5 0");
    assert_eq!(session.host.warnings, []);
}

/// The text of the last mark's command, then those of its calls.
fn last_origin(host: &MemoryHost) -> Vec<&str> {
    let spans = host.origins.spans(*host.drawn_by.last().unwrap());
    spans.map(|span| &host.disk.sources.get(span.file).unwrap().text[span.range()]).collect()
}

#[test]
fn a_mark_knows_its_command_and_the_calls_that_led_there() {
    let library = "import 'turtle'; func side(n) { forward(n); }";
    let (mut session, _folder) = TestSession::beside(&Tourte, &[("shapes.tourte", library)]);
    session.load("import 'shapes'; func a() { side(1); } func b() { side(2); } a(); b();", Unit::Program);
    session.proceed();
    assert_eq!(last_origin(&session.host), ["forward(n)", "side(2)", "b()"]);
    let host = check_drawing(&Minilang, "def f()\n turtle.dot(1)\nf()", "Dot 1").host;
    assert_eq!(last_origin(&host), ["turtle.dot(1)", "f()"]);
    let text = "import ('turtle'); function f() do eval('dot(1)') end; parallel f()";
    assert_eq!(
        last_origin(&check_drawing(&Neon, text, "MoveTo 0 0; Dot 1").host),
        ["eval('dot(1)')", "eval('dot(1)')", "f()"]
    );
}

#[test]
fn drawing_deep_in_a_recursion_asks_for_each_path_once() {
    let text = "import 'turtle'; func f(n) { forward(1); if n > 0 { f(n - 1); } forward(1); } f(100000);";
    let TestSession { mut run, host } = TestSession::loaded(&Tourte, text);
    let mut watcher = WatchingHost::new(host);
    while run.resume(BUDGET, &mut watcher) == Status::OutOfBudget {}
    assert_eq!((watcher.host.primitives.len(), watcher.paths_asked), (200_002, 100_001));
    assert_eq!(last_origin(&watcher.host), ["forward(1)", "f(100000)"]);
}

#[test]
fn drawing_counts_against_the_budget() {
    for (command, most) in [("forward(1)", 8000), ("write(long)", 30)] {
        let text = format!("import 'turtle'; long = 'a' * 1000; while 1 {{ {command}; }}");
        let mut session = TestSession::loaded(&Tourte, &text);
        session.run.resume(100_000, &mut session.host);
        assert!((1..=most).contains(&session.host.primitives.len()), "{command}");
    }
}
