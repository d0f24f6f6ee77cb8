//! Commands typed in the console of a language that only draws. They follow the program at each run, until the
//! user adds them to its text or discards them.

#[derive(Clone, Debug, Default)]
pub struct TypedCommands {
    commands: Vec<String>,
    /// How many of the commands count as unsaved work. The later ones only printed something.
    kept: usize,
    /// Whether the last one has yet to give its result.
    is_waiting: bool,
}

/// What came of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Changed,
    OnlyPrinted,
    /// It was taken back.
    Failed,
}

impl TypedCommands {
    pub fn push(&mut self, entry: &str) {
        self.commands.push(entry.trim_end().to_owned());
        self.is_waiting = true;
    }

    /// Notes the effect of the last command.
    pub fn settle(&mut self, effect: Effect) {
        match effect {
            _ if !std::mem::take(&mut self.is_waiting) => {}
            Effect::Changed => self.kept = self.commands.len(),
            Effect::OnlyPrinted => {}
            Effect::Failed => drop(self.commands.pop()),
        }
    }

    /// What a new run must go through after the program.
    pub fn restart(&mut self) -> Vec<String> {
        self.settle(Effect::Changed);
        self.commands.truncate(self.kept);
        self.commands.clone()
    }

    pub fn kept(&self) -> &[String] {
        &self.commands[..self.kept]
    }

    /// What to add at the end of `text` for it to hold `commands`.
    pub fn sequel(text: &str, commands: &[String]) -> String {
        let gap = if commands.is_empty() || text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
        commands.iter().fold(gap.to_owned(), |sequel, command| sequel + command + "\n")
    }
}
