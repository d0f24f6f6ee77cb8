//! The lessons, followed as a pupil would.

use egui::Key;

use crate::app::course::lessons;
use crate::app::tests::{Home, User};

impl User {
    /// It may be scrolled out of view.
    fn press_button(&mut self, label: &str) {
        self.control(label).click_accesskit();
        self.settle();
    }

    fn open_lessons(&mut self) {
        self.choose(&["Help", "Lessons"]);
    }
}

#[test]
fn an_exercise_is_judged_as_it_is_typed_and_leads_to_the_next() {
    let home = Home::new();
    let mut user = home.launch(&[]);
    assert!(user.text().contains("Help > Lessons"));
    user.open_lessons();
    user.press_button("Start: A line");
    user.type_text("forward 15");
    user.until(|user| user.tab().is_match() == Some(false));
    assert!(!user.sees("Well done") && !user.sees("A line is solved"));
    user.type_text("0");
    user.until_seen("A line is solved");
    user.paste(" oops");
    user.until(|user| !user.sees("Well done"));
    assert!(user.sees("A line is solved"));
    user.ctrl(Key::Z);
    user.until_seen("Well done");
    let tabs = user.window().tabs.len();
    user.press_button("Next exercise");
    assert_eq!((user.text(), user.window().tabs.len()), ("# A corner\n", tabs));
    assert!(!user.sees("Well done") && user.control("Program text").is_focused());
    user.press_button("Open my answer: A line");
    assert_eq!(user.text(), "# A line\nforward 150");
}

#[test]
fn the_hint_and_the_solution_show_only_when_asked_for_and_starting_again_can_be_undone() {
    let home = Home::new();
    let mut user = home.launch(&[]);
    user.open_lessons();
    user.press_button("Start: The letter T");
    for (button, text) in [("Hint", "half of the bar"), ("Solution", "backward 100")] {
        assert!(!user.sees(text));
        user.press_button(button);
        assert!(user.sees(text));
    }
    user.click("Program text");
    user.type_text("fw 1");
    user.press_button("Start again");
    assert_eq!(user.text(), "# The letter T\n");
    user.ctrl(Key::Z);
    assert_eq!(user.text(), "# The letter T\nfw 1");
}

#[test]
fn answers_and_the_lesson_come_back_at_the_next_launch_with_no_question() {
    let home = Home::new();
    let mut user = home.launch(&[]);
    user.open_lessons();
    user.press_button("Start: A line");
    user.paste("fw 100 fw 50");
    user.until_seen("A line is solved");
    user.click("Contents");
    user.click("2. Repeating");
    user.press_button("Start: A star");
    user.type_text("fw 18");
    user.ctrl(Key::W);
    assert_eq!(user.window().tabs.len(), 1);
    user.window_mut().finish();
    drop(user);

    let mut user = home.launch(&[]);
    user.open_lessons();
    user.press_button("Open my answer: A star");
    assert_eq!(user.text(), "# A star\nfw 18");
    user.click("Contents");
    user.click("1. A first line");
    assert!(user.sees("A line is solved") && !user.sees("A corner is solved"));
}

#[test]
fn an_answer_that_cannot_be_kept_counts_as_unsaved_and_keeps_its_tab() {
    let home = Home::new();
    home.write("course.json", r#"{"version": 99}"#);
    let mut user = home.launch(&[]);
    assert!(!user.sees("not being kept"));
    user.open_lessons();
    user.until_seen("not being kept");
    user.press_button("Start: A line");
    user.type_text("fw 1");
    user.press_button("Start: A corner");
    assert!(user.window().tabs.iter().any(|tab| tab.text() == "# A line\nfw 1" && tab.is_unsaved()));
}

#[test]
fn every_lesson_leads_to_the_next() {
    let home = Home::new();
    let mut user = home.launch(&[]);
    user.open_lessons();
    for lesson in &lessons::all()[1..] {
        user.press_button("Next lesson");
        assert!(lesson.exercises().all(|exercise| user.sees(&format!("Start: {}", exercise.title))));
    }
    assert!(!user.sees("Next lesson"));
}
