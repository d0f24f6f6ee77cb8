//! Scripts that ask for the turtle.

use egui::Key;

use super::{User, in_every_script, open};
use crate::app::runs::State;
use crate::drawing::Point;

impl User {
    #[track_caller]
    fn until_turtle_at(&mut self, x: f64, y: f64) {
        self.until(|user| user.window().running_tab().canvas.frame.pose().position == Point::new(x, y));
    }

    #[track_caller]
    fn run_to_the_end(&mut self) {
        self.press(Key::F5);
        self.until(|user| matches!(user.window().running_tab().runner.state(), State::Ended(_)));
        self.settle();
    }
}

#[test]
fn each_language_gets_the_canvas_when_it_asks_and_draws_when_it_is_run() {
    for (name, text) in in_every_script([
        ("a.tourte", "import \"turtle\";\nforward(100);"),
        ("a.mini", "turtle.forward(100)"),
        ("a.cmm", "#include \"turtle\"\nfun main() : int { forward(100); return 0; }"),
        ("a.ne", "import(\"turtle\")\nforward(100)"),
    ]) {
        let (_home, mut user) = open(name, text);
        assert!(user.sees("Canvas") && user.is_painted("Press Run") && user.strokes() == 0, "{name}");
        user.run_to_the_end();
        assert_eq!((user.strokes(), user.canvas().frame.pose().position), (1, Point::new(0.0, -100.0)), "{name}");
    }
}

#[test]
fn the_drawing_is_up_to_date_at_a_question_and_at_a_pause_and_the_prompt_moves_the_turtle() {
    let (_home, mut user) =
        open("a.tourte", "import \"turtle\";\nforward(1);\ninput(\"?\");\nforward(2);\nforward(4);");
    user.click("Breakpoint on line 5");
    user.press(Key::F5);
    user.until_seen("Waiting for your answer");
    assert_eq!(user.strokes(), 1);
    user.type_text("\n");
    user.until_seen("Paused");
    assert_eq!(user.strokes(), 2);
    user.run_to_the_end();
    assert!(user.tab().progress().unwrap().remake.is_ok());
    user.enter_in_console("forward(8);\n");
    user.until_turtle_at(0.0, -15.0);
    assert!(user.tab().progress().unwrap().remake.is_err());
}

#[test]
fn a_live_script_follows_its_text_with_the_same_seed_and_answers_and_writes_no_file() {
    let text =
        "import(\"turtle\")\nsize = 10\nwriteFile(\"out\", input(\"?\"))\nright(random(0, 360))\nforward(size)\n";
    let (home, mut user) = open("a.ne", text);
    user.press(Key::F5);
    user.until_seen("Waiting for your answer");
    user.type_text("yes\n");
    user.until_console_has("Finished");
    let before = user.canvas().frame.pose().position;
    std::fs::remove_file(home.path("out")).unwrap();
    assert!(!user.sees("Value of size"));
    user.click("Live");
    user.until_seen("Value of size");
    user.click("Program text");
    user.rewrite(&text.replace("10", "20"));
    user.until_turtle_at(before.x * 2.0, before.y * 2.0);
    assert!(user.console().contains("?yes") && user.console().contains("writes no file") && !home.path("out").exists());
}

#[test]
fn strokes_and_code_lead_to_each_other_across_an_import() {
    let (home, mut user) = open("a.tourte", "import \"turtle\";\nimport \"b\";\nside();\nright(90);\nforward(100);\n");
    home.write("b.tourte", "import \"turtle\";\nfunc side() {\n    forward(100);\n}\n");
    user.run_to_the_end();
    let call = user.place_of("side");
    user.click_at(call);
    user.until(|user| user.canvas().has_lit_strokes());
    user.hover(user.on_canvas(0.0, -50.0));
    user.until(|user| user.is_painted("b.tourte, line 3"));
    user.click_at(user.on_canvas(0.0, -50.0));
    user.until(|user| user.tab().document.name == "b.tourte");
    assert!(user.caret_line() == 3 && user.sees("Run of a.tourte") && user.sees("Canvas"));
    user.click("Use this file on its own");
    assert!(!user.sees("Run of a.tourte"));
}

#[test]
fn ten_thousand_processes_glide_together() {
    let text = "import(\"turtle\")\nfunction walk(n) do\nawait(go)\nright(n)\nfor (i, 0, 3) do forward(10) end\nend\ngo = False\n\
                for (n, 0, 10000) do parallel walk(n) end\ngo = True\n";
    let (_home, mut user) = open("a.ne", text);
    user.run_to_the_end();
    let replay = &user.tab().progress().unwrap().replay;
    let step = replay.step_of_mark(15_000, &|| false).unwrap();
    let moment = replay.moment(step, &|| false).unwrap();
    assert_eq!(user.strokes(), 30_000);
    assert_eq!(moment.turtles.iter().filter(|turtle| turtle.mark.is_some()).count(), 10_000);
}

#[test]
fn a_script_in_a_picture_waits_to_be_run_and_then_draws_the_same_with_no_disk() {
    let text = "import \"turtle\";\nimport \"b\";\nright(random(0, 90));\nforward(size + len(input(\"?\")));\n";
    let (home, mut user) = open("own/a.tourte", text);
    home.write("own/b.tourte", "size = 50;");
    user.press(Key::F5);
    user.until_seen("Waiting for your answer");
    user.type_text("abc\n");
    user.until_console_has("Finished");
    let end = user.canvas().frame.pose().position;
    user.ctrl(Key::E);
    user.click("Export…");
    user.type_path(&home.path("a.png"));
    user.until_seen("Exported");
    std::fs::remove_dir_all(home.path("own")).unwrap();

    let mut user = home.launch(&["a.png"]);
    assert!(
        user.text() == text
            && user.strokes() == 0
            && user.console() == "The picture also carries an import: b.tourte\n"
    );
    user.run_to_the_end();
    assert_eq!(user.canvas().frame.pose().position, end);
}
