//! The manual inside the window.

mod course;

use egui::Key;
use egui_kittest::kittest::Queryable;

use super::{SQUARE, open};
use crate::app::help::Page;

#[test]
fn f1_opens_the_language_s_page_and_an_example_opens_in_a_tab() {
    for name in ["a.turtle", "a.ne"] {
        let (_home, mut user) = open(name, "");
        let language = user.tab().language();
        user.press(Key::F1);
        user.harness.get_all_by_label("Open in a tab").next().unwrap().click_accesskit();
        user.settle();
        assert!(user.tab().language() == language && user.tab().document.name.starts_with("example"));
        assert!(!user.text().is_empty() && Page::Language(language).text().contains(user.text()));
    }
}

#[test]
fn every_page_is_in_the_help_menu() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    for page in Page::all() {
        user.choose(&["Help", &page.title()]);
        let heading = page.text().lines().next().unwrap().trim_start_matches("# ");
        assert!(user.sees(heading), "{heading}");
        user.click("Close the manual");
    }
}

#[test]
fn no_example_is_wider_than_the_manual() {
    let (_home, mut user) = open("a.turtle", SQUARE);
    for page in Page::all() {
        user.choose(&["Help", &page.title()]);
        let edge = user.harness.ctx.content_rect().right();
        let listings = user.harness.query_all_by_role(egui::Role::Label);
        assert_eq!(listings.map(|label| label.rect()).find(|rect| rect.right() > edge), None, "{page:?}");
    }
}
