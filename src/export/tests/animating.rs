//! A slider's sweep, as a GIF and as frames.

use super::*;
use crate::runtime::Dialect;

const HAND: &str = "set ANGLE 0 # 0..360\nfw random(1, 40) home rt ANGLE fw 100";

fn animate<T>(program: &str, settings: Settings, work: impl FnOnce(&Animation<'_>) -> T) -> T {
    let (language, (imports, answers)) = (lang::DEFAULT, Default::default());
    let recipe = &Recipe { language: "turtle".into(), program: program.into(), seed: 0, imports, answers, settings };
    let sweep = &Sweep::of(&sliders(language, program)[0]);
    work(&Animation { language, name: "a", recipe, sweep, dialect: Dialect::Whole, folder: None, time_limit: None })
}

fn frames(program: &str, settings: Settings) -> Vec<(image::RgbaImage, u16)> {
    let mut bytes = Vec::new();
    animate(program, settings, |animation| animation.write_gif(&mut bytes, GO_ON)).unwrap();
    gif_frames(&bytes)
}

#[test]
fn the_frame_holds_every_moment_and_nothing_is_left_behind() {
    for background in [Some(Rgb::WHITE), None] {
        let frames =
            frames(HAND, Settings { duration: 0.16, background, pen_width: PenWidth::Units(9.0), ..sized(100) });
        let inked = |(frame, time): &(image::RgbaImage, u16)| {
            ([(50, 9), (90, 50), (50, 90), (9, 50)].map(|tip| u8::from(frame[tip].0 == [0, 0, 0, 255])), *time)
        };
        let expected = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]].map(|tips| (tips, 4));
        assert_eq!(frames.iter().map(inked).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_gradient_neither_bands_nor_flickers() {
    let program = "set T 0 # 0..1\nset Y 0 repeat 48 { set X 0 up pos 0, Y down \
        repeat 48 { color X / 47, Y / 47, 0.5 pos X + 1, Y set X X + 1 } set Y Y + 1 } \
        color T, 1 - T, T up pos 0, 52 down pos 48 * T, 52";
    let settings =
        Settings { duration: 0.2, pen_width: PenWidth::Units(1.5), frame: view(0.0, 0.0, 48.0, 56.0), ..sized(224) };
    let (frames, still) = (frames(program, settings), png_pixels(program, settings));
    let top = |frame: &image::RgbaImage| frame.as_raw()[..4 * 192 * 190].to_vec();
    assert!(frames.len() == 5 && frames.iter().all(|(frame, _)| top(frame) == top(&frames[0].0)));
    let mut worst = 0;
    for (left, top, channel) in (1..22).flat_map(|x| (1..22).flat_map(move |y| [(x * 8, y * 8, 0), (x * 8, y * 8, 1)]))
    {
        let sum = |frame: &image::RgbaImage| {
            (0..64).map(|at| u32::from(frame[(left + at % 8, top + at / 8)][channel])).sum::<u32>()
        };
        worst = worst.max(sum(&frames[0].0).abs_diff(sum(&still)) / 64);
    }
    assert!(worst <= 2, "{worst}");
}

#[test]
fn each_numbered_frame_carries_what_draws_it_again() {
    let folder = tempfile::tempdir().unwrap();
    let save = |duration| {
        let stem = folder.path().join("out/a");
        animate(HAND, Settings { duration, ..sized(80) }, |it| it.save_frames(&stem, Format::Png, true, GO_ON)).unwrap()
    };
    assert!(save(0.16).is_empty());
    let path = folder.path().join("out/a-0002.png");
    let recipe = Recipe::read(&path).unwrap();
    assert!(recipe.program.starts_with("set ANGLE 90 #") && recipe.seed == 0);
    assert!(image::open(path).unwrap().into_rgba8() == png_pixels(&recipe.program, recipe.settings));
    assert!(save(0.12)[0].contains("a-0004.png"));
}

#[test]
fn a_failing_or_cancelled_sweep_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let save = |program, progress| {
        animate(program, sized(20), |it| it.save_gif(&folder.path().join("a.gif"), progress)).unwrap_err()
    };
    assert!(
        matches!(save("set N 1 # 0..5\nfw 1 / (N - 3)", GO_ON), ExportError::Frame(frame) if frame.setting == "N = 3")
    );
    assert!(matches!(save("set N 1 # 0..5\nrepeat 1e15 rt N", &|_| ControlFlow::Break(())), ExportError::Cancelled));
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}
