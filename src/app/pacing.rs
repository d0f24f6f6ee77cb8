//! Keeps input in order on a slow machine.
//!
//! One frame can hold a shortcut with the text typed before and after it, and each widget would take its own
//! share out of turn. So a key that may move the focus gets a frame to itself.

use std::collections::VecDeque;

use egui::{Event, Key, Modifiers};

#[derive(Default)]
pub struct Pacer {
    waiting: VecDeque<Event>,
    /// How many events were given to a frame that has not run. eframe may skip it, and bring them back first.
    given: usize,
}

impl Pacer {
    /// Keeps `events` for a later frame.
    pub fn hold(&mut self, events: &mut Vec<Event>) {
        for event in events.drain(..std::mem::take(&mut self.given).min(events.len())).rev() {
            self.waiting.push_front(event);
        }
        drop_text_of_alt(events);
        self.waiting.extend(events.drain(..));
    }

    /// Leaves in `events` those for this frame. True if others wait for the next.
    pub fn pace(&mut self, events: &mut Vec<Event>) -> bool {
        self.hold(events);
        let (mut has_typing, mut has_turning_point) = (false, false);
        while let Some(event) = self.waiting.front() {
            let (is_typing, turns) = (is_typing(event), is_turning_point(event));
            if (has_turning_point && is_typing) || (has_typing && turns) {
                break;
            }
            (has_typing, has_turning_point) = (has_typing || is_typing, has_turning_point || turns);
            events.extend(self.waiting.pop_front());
        }
        self.given = events.len();
        !self.waiting.is_empty()
    }

    /// A frame has taken the events.
    pub fn note_frame(&mut self) {
        self.given = 0;
    }
}

/// Alt with a key opens a menu or does nothing. AltGr comes with Ctrl or as no modifier, and a Mac's Option types.
fn drop_text_of_alt(events: &mut Vec<Event>) {
    let mut follows_alt = false;
    events.retain(|event| {
        let is_dropped = follows_alt && matches!(event, Event::Text(_));
        follows_alt = matches!(event, Event::Key { pressed: true, modifiers, .. } if is_menu_key(*modifiers));
        !is_dropped
    });
}

pub fn is_menu_key(modifiers: Modifiers) -> bool {
    modifiers.alt && !modifiers.ctrl && !cfg!(target_os = "macos")
}

fn is_typing(event: &Event) -> bool {
    matches!(
        event,
        Event::Key { pressed: true, .. } | Event::Text(_) | Event::Paste(_) | Event::Ime(_) | Event::Copy | Event::Cut
    )
}

fn is_turning_point(event: &Event) -> bool {
    match event {
        Event::Key { key, pressed: true, modifiers, .. } => {
            modifiers.command
                || is_menu_key(*modifiers)
                || matches!(key, Key::Enter | Key::Escape | Key::Tab)
                || (Key::F1..=Key::F12).contains(key)
        }
        event => matches!(event, Event::PointerButton { .. } | Event::Paste(_)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shortcut_stays_between_the_texts_around_it_even_if_frames_are_skipped() {
        let save = Event::Key {
            key: Key::S,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: egui::Modifiers::COMMAND,
        };
        let text = |text: &str| Event::Text(text.to_owned());
        let (mut pacer, mut events) = (Pacer::default(), vec![text("a"), text("b"), save.clone(), text("c")]);
        let frames = [(); 3].map(|()| {
            let is_more = pacer.pace(&mut events);
            // A frame that is skipped changes nothing.
            pacer.pace(&mut events);
            pacer.note_frame();
            (is_more, std::mem::take(&mut events))
        });
        assert_eq!(frames, [(true, vec![text("a"), text("b")]), (true, vec![save]), (false, vec![text("c")])]);
    }

    #[cfg(not(target_os = "macos"))]
    #[test]
    fn alt_types_nothing_and_altgr_types() {
        for (modifiers, types) in
            [(Modifiers::ALT, false), (Modifiers::ALT | Modifiers::CTRL, true), (Modifiers::NONE, true)]
        {
            let key = Event::Key { key: Key::E, physical_key: None, pressed: true, repeat: false, modifiers };
            let mut events = vec![key, Event::Text("€".into())];
            Pacer::default().pace(&mut events);
            assert_eq!(events.len() == 2, types);
        }
    }
}
