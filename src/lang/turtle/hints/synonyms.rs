//! What Logo, Python's turtle, KTurtle and French speakers call Turtle's words.

use crate::lang::turtle::vocabulary::{self, Keyword};
use crate::pen::color;

type Synonyms = &'static [(&'static str, &'static [&'static str])];

const COMMANDS: Synonyms = &[
    ("fw", &["fd", "fwd", "av"]),
    ("forward", &["avance", "avancer", "move"]),
    ("bw", &["bk", "re"]),
    ("backward", &["back", "recule", "reculer"]),
    ("right", &["td", "droite", "tournedroite", "turnright", "turn", "tourne"]),
    ("left", &["tg", "gauche", "tournegauche", "turnleft"]),
    ("up", &["penup", "pu", "lc", "levecrayon", "lèvecrayon"]),
    ("down", &["pendown", "pd", "bc", "baissecrayon"]),
    ("position", &["goto", "setpos", "setxy", "setposition", "go"]),
    ("heading", &["seth", "setheading", "direction", "cap"]),
    ("color", &["colour", "couleur", "pencolor", "setcolor", "setpencolor"]),
    ("width", &["pensize", "penwidth", "setpensize", "setwidth", "linewidth", "épaisseur", "epaisseur"]),
    ("opacity", &["alpha", "opacité", "opacite"]),
    ("background", &["bgcolor", "bg", "setbg", "setbackground", "canvascolor", "fond"]),
    ("circle", &["cercle"]),
    ("dot", &["point", "disc", "disque"]),
    ("fill", &["filled", "remplis", "remplir"]),
    ("write", &["label", "text", "texte"]),
    ("textsize", &["fontsize"]),
    ("repeat", &["répète", "repete", "répéter", "loop"]),
    ("if", &["si"]),
    ("else", &["sinon"]),
    ("else if", &["elif", "elsif", "elseif"]),
    ("while", &["tantque"]),
    ("proc", &["to", "pour", "def", "learn", "function", "procedure"]),
    ("return", &["output", "retourne", "renvoie"]),
    ("stop", &["exit", "quit"]),
    ("set", &["make", "let", "var"]),
    ("home", &["reset", "origine"]),
    ("print", &["écris", "ecris", "affiche"]),
];

const FUNCTIONS: Synonyms = &[
    ("sqrt", &["racine", "root"]),
    ("random", &["rand", "randint", "uniform", "hasard"]),
    ("log", &["ln"]),
    ("floor", &["int", "trunc"]),
    ("asin", &["arcsin"]),
    ("acos", &["arccos"]),
    ("atan", &["arctan"]),
];

const COLORS: Synonyms = &[
    ("red", &["rouge"]),
    ("green", &["vert"]),
    ("blue", &["bleu"]),
    ("yellow", &["jaune"]),
    ("black", &["noir"]),
    ("gray", &["gris"]),
    ("white", &["blanc"]),
    ("pink", &["rose"]),
    ("brown", &["marron", "brun"]),
    ("purple", &["mauve", "pourpre"]),
    ("gold", &["doré", "dore"]),
    ("silver", &["argent"]),
];

/// Units and linking words, which follow a value.
pub const FILLERS: [&str; 12] =
    ["px", "pixels", "steps", "deg", "degrees", "degrés", "times", "fois", "then", "alors", "do", "faire"];

/// Commands of other turtles for what Plastron does by itself.
pub const NEEDLESS: [&str; 11] =
    ["speed", "tracer", "update", "done", "mainloop", "exitonclick", "hideturtle", "ht", "clear", "clearscreen", "cs"];

/// The one of `known` that a word stands for, in another letter case or another language.
fn meaning(word: &str, mut known: impl Iterator<Item = &'static str>, synonyms: Synonyms) -> Option<&'static str> {
    let word = word.to_lowercase().replace('_', "");
    let translated = || synonyms.iter().find(|(_, others)| others.contains(&word.as_str())).map(|&(name, _)| name);
    known.find(|name| *name == word).or_else(translated)
}

pub fn command_called(word: &str) -> Option<&'static str> {
    meaning(word, vocabulary::keywords(|keyword| keyword.starts_command() || keyword == Keyword::Else), COMMANDS)
}

pub fn function_called(word: &str) -> Option<&'static str> {
    meaning(word, vocabulary::keywords(Keyword::is_function), FUNCTIONS)
}

pub fn color_called(word: &str) -> Option<&'static str> {
    meaning(word, color::names(), COLORS)
}
