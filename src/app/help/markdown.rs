//! A page of the manual, read into the few kinds of block that the manual uses.

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd};

#[derive(Debug, PartialEq)]
pub enum MarkdownBlock {
    Heading(HeadingLevel, Prose),
    Paragraph(Prose),
    /// With its bullet or number, and how many lists it is in.
    Item {
        mark: String,
        depth: usize,
        text: Prose,
    },
    /// With the word after its fence.
    Code {
        tag: String,
        text: String,
    },
    /// The first row is the head.
    Table(Vec<Vec<Prose>>),
}

pub type Prose = Vec<ProseSpan>;

#[derive(Clone, Debug, PartialEq)]
pub struct ProseSpan {
    pub text: String,
    pub look: ProseStyle,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum ProseStyle {
    #[default]
    Plain,
    Strong,
    Emphasis,
    Code,
    Link(String),
}

#[derive(Default)]
struct MarkdownReader {
    blocks: Vec<MarkdownBlock>,
    prose: Prose,
    look: ProseStyle,
    /// The next number of each open list that has numbers.
    lists: Vec<Option<u64>>,
    /// The mark of an item whose text has not been given yet.
    mark: Option<String>,
    rows: Vec<Vec<Prose>>,
    fence: String,
}

pub fn read(text: &str) -> Vec<MarkdownBlock> {
    let mut reader = MarkdownReader::default();
    for event in Parser::new_ext(text, Options::ENABLE_TABLES) {
        reader.take(event);
    }
    reader.blocks
}

pub fn plain(prose: &Prose) -> String {
    prose.iter().map(|piece| piece.text.as_str()).collect()
}

impl MarkdownReader {
    fn take(&mut self, event: Event<'_>) {
        match event {
            Event::Start(tag) => self.start(tag),
            Event::End(tag) => self.end(tag),
            Event::Text(text) | Event::InlineHtml(text) => self.add(&text, self.look.clone()),
            Event::Code(text) if self.look == ProseStyle::Plain => self.add(&text, ProseStyle::Code),
            Event::Code(text) => self.add(&text, self.look.clone()),
            Event::SoftBreak => self.add(" ", self.look.clone()),
            Event::HardBreak => self.add("\n", self.look.clone()),
            _ => {}
        }
    }

    fn start(&mut self, tag: Tag<'_>) {
        match tag {
            Tag::Strong => self.look = ProseStyle::Strong,
            Tag::Emphasis => self.look = ProseStyle::Emphasis,
            Tag::Link { dest_url, .. } => self.look = ProseStyle::Link(dest_url.into_string()),
            Tag::List(first) => {
                self.end_text();
                self.lists.push(first);
            }
            Tag::Item => {
                let number = self.lists.last_mut().and_then(Option::as_mut);
                let number = number.map(|next| std::mem::replace(next, *next + 1));
                self.mark = Some(number.map_or("•".to_owned(), |number| format!("{number}.")));
            }
            Tag::CodeBlock(kind) => {
                self.end_text();
                self.fence = if let CodeBlockKind::Fenced(tag) = kind { tag.into_string() } else { String::new() };
            }
            Tag::TableHead | Tag::TableRow => self.rows.push(Vec::new()),
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        let block = match tag {
            TagEnd::Strong | TagEnd::Emphasis | TagEnd::Link => return self.look = ProseStyle::Plain,
            TagEnd::Paragraph | TagEnd::Item => return self.end_text(),
            TagEnd::List(_) => return self.lists.truncate(self.lists.len() - 1),
            // A picture of the window is of no use inside it.
            TagEnd::Image => return self.prose.clear(),
            TagEnd::TableCell => {
                let cell = std::mem::take(&mut self.prose);
                if let Some(row) = self.rows.last_mut() {
                    row.push(cell);
                }
                return;
            }
            TagEnd::Heading(level) => MarkdownBlock::Heading(level, std::mem::take(&mut self.prose)),
            TagEnd::Table => MarkdownBlock::Table(std::mem::take(&mut self.rows)),
            TagEnd::CodeBlock => MarkdownBlock::Code {
                tag: std::mem::take(&mut self.fence),
                text: plain(&std::mem::take(&mut self.prose)),
            },
            _ => return,
        };
        self.blocks.push(block);
    }

    fn add(&mut self, text: &str, look: ProseStyle) {
        match self.prose.last_mut().filter(|last| last.look == look) {
            Some(last) => last.text += text,
            None => self.prose.push(ProseSpan { text: text.to_owned(), look }),
        }
    }

    fn end_text(&mut self) {
        let text = std::mem::take(&mut self.prose);
        match self.lists.len() {
            _ if text.is_empty() => {}
            0 => self.blocks.push(MarkdownBlock::Paragraph(text)),
            depth => self.blocks.push(MarkdownBlock::Item { mark: self.mark.take().unwrap_or_default(), depth, text }),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_tables_and_fences_become_blocks() {
        let text = |text: &str| vec![ProseSpan { text: text.to_owned(), look: ProseStyle::Plain }];
        let item = |mark: &str, depth, words| MarkdownBlock::Item { mark: mark.to_owned(), depth, text: text(words) };
        let blocks =
            read("![shot](a.png)\n\n3. one\n   two\n   - in\n4. out\n\n| a |\n|---|\n| b |\n\n```turtle\nfw 1\n```\n");
        let table = MarkdownBlock::Table(vec![vec![text("a")], vec![text("b")]]);
        let code = MarkdownBlock::Code { tag: "turtle".to_owned(), text: "fw 1\n".to_owned() };
        assert_eq!(blocks, [item("3.", 1, "one two"), item("•", 2, "in"), item("4.", 1, "out"), table, code]);
    }
}
