//! Keeps input in order on a slow machine.
//!
//! One frame can hold a shortcut with the text typed before and after it, and each widget would take its own
//! share out of turn. So a key that may move the focus gets a frame to itself.

use std::collections::VecDeque;

use egui::{Event, Key};

#[derive(Default)]
pub struct Pacer {
    waiting: VecDeque<Event>,
}

impl Pacer {
    /// Leaves in `events` those for this frame. True if others wait for the next.
    pub fn pace(&mut self, events: &mut Vec<Event>) -> bool {
        self.waiting.extend(events.drain(..));
        let (mut has_typing, mut has_turning_point) = (false, false);
        while let Some(event) = self.waiting.front() {
            let (is_typing, turns) = (is_typing(event), is_turning_point(event));
            if (has_turning_point && is_typing) || (has_typing && turns) {
                break;
            }
            (has_typing, has_turning_point) = (has_typing || is_typing, has_turning_point || turns);
            events.extend(self.waiting.pop_front());
        }
        !self.waiting.is_empty()
    }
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
    fn a_shortcut_stays_between_the_texts_around_it() {
        let save = Event::Key {
            key: Key::S,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: egui::Modifiers::COMMAND,
        };
        let text = |text: &str| Event::Text(text.to_owned());
        let (mut pacer, mut events) = (Pacer::default(), vec![text("a"), text("b"), save.clone(), text("c")]);
        let frames = [(); 3].map(|()| (pacer.pace(&mut events), std::mem::take(&mut events)));
        assert_eq!(frames, [(true, vec![text("a"), text("b")]), (true, vec![save]), (false, vec![text("c")])]);
    }
}
