//! The recipe's place in an SVG: elements of its own in the metadata.

use std::io::{self, BufRead, Read, Write};

use quick_xml::NsReader;
use quick_xml::events::Event;
use quick_xml::name::{Namespace, ResolveResult};

use super::{MAX_PACKED_BYTES, Recipe};

/// The element that holds the program. A long one is spread over several, since XML parsers limit a text's length.
const RECIPE_TAG: &str = "plastron:program";
const RECIPE_NAMESPACE: &str = "urn:plastron";
const RECIPE_PART_BYTES: usize = 1 << 20;

/// More than the largest drawing takes: another program may have moved the recipe to the end.
const MAX_SEARCHED_BYTES: u64 = 1 << 30;

pub fn write_recipe(recipe: &Recipe, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<metadata>")?;
    for part in recipe.pack().as_bytes().chunks(RECIPE_PART_BYTES) {
        writeln!(out, r#"<{RECIPE_TAG} xmlns:plastron="{RECIPE_NAMESPACE}">"#)?;
        for line in part.chunks(100) {
            out.write_all(line)?;
            writeln!(out)?;
        }
        writeln!(out, "</{RECIPE_TAG}>")?;
    }
    writeln!(out, "</metadata>")
}

/// The packed recipe, if the file has one, in whatever way another program has written the XML again.
pub fn find_recipe(mut file: impl BufRead) -> io::Result<Option<String>> {
    let utf16 = match file.fill_buf()? {
        [0xff, 0xfe, ..] | [b'<', 0, ..] => encoding_rs::UTF_16LE,
        [0xfe, 0xff, ..] | [0, b'<', ..] => encoding_rs::UTF_16BE,
        _ => return read_recipe(file.take(MAX_SEARCHED_BYTES)),
    };
    let mut head = Vec::new();
    file.take(2 * MAX_PACKED_BYTES as u64).read_to_end(&mut head)?;
    read_recipe(utf16.decode(&head).0.as_bytes())
}

fn read_recipe(file: impl BufRead) -> io::Result<Option<String>> {
    let (mut reader, mut buffer) = (NsReader::from_reader(file), Vec::new());
    // The program matters more than the XML around it.
    let config = reader.config_mut();
    (config.check_end_names, config.allow_unmatched_ends, config.allow_dangling_amp) = (false, true, true);
    let (mut packed, mut is_inside) = (None::<Vec<u8>>, false);
    while packed.as_ref().is_none_or(|packed| packed.len() <= MAX_PACKED_BYTES) {
        buffer.clear();
        match (reader.read_resolved_event_into(&mut buffer), &mut packed) {
            (Ok((namespace, Event::Start(tag))), _) => {
                let is_ours = namespace == ResolveResult::Bound(Namespace(RECIPE_NAMESPACE.as_bytes()));
                is_inside = (is_ours && tag.local_name().as_ref() == b"program")
                    || tag.name().as_ref() == RECIPE_TAG.as_bytes();
                if is_inside {
                    packed.get_or_insert_default();
                }
            }
            (Ok((_, Event::Text(text))), Some(packed)) if is_inside => packed.extend(&*text),
            (Ok((_, Event::CData(text))), Some(packed)) if is_inside => packed.extend(&*text),
            (Ok((_, Event::GeneralRef(reference))), Some(packed)) if is_inside => {
                packed.extend(reference.resolve_char_ref().ok().flatten().map(|character| character as u8));
            }
            (Ok((_, Event::End(_))), Some(_)) if is_inside => is_inside = false,
            (Err(quick_xml::Error::Io(error)), _) => return Err(io::Error::new(error.kind(), error)),
            // The parts lie side by side, and the paths after them can take hundreds of megabytes.
            (Ok((_, Event::End(_))), Some(_)) | (Ok((_, Event::Eof)) | Err(_), _) => break,
            _ => {}
        }
    }
    Ok(packed.map(|packed| String::from_utf8_lossy(&packed).into_owned()))
}
