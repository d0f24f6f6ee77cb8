//! The SVG for a plotter, read back as the lines that a pen would follow.

use kurbo::{BezPath, ParamCurve, ParamCurveArclen, PathEl};
use proptest::prelude::*;
use resvg::usvg::roxmltree::Document;

use super::*;

/// A unit is a millimetre, and the origin is at (100, 100) on the sheet.
fn sheet() -> Settings {
    let (paper, frame) = ("200x200mm".parse().ok(), view(-100.0, -100.0, 100.0, 100.0));
    Settings { paper, frame, margin: 0.0, ..Settings::default() }
}

/// Each layer's colour and its paths.
fn layers(program: &str, settings: Settings) -> Vec<(String, BezPath)> {
    let text = svg_text(program, settings);
    let document = Document::parse(&text).unwrap();
    let layers = document.root_element().children().filter(|node| node.has_tag_name("g"));
    let read = |layer: resvg::usvg::roxmltree::Node<'_, '_>| {
        let data: String = layer.children().filter_map(|path| path.attribute("d")).collect();
        (layer.attribute("stroke").unwrap().to_owned(), BezPath::from_svg(&data).unwrap())
    };
    layers.map(read).collect()
}

fn length(path: &BezPath) -> f64 {
    path.segments().map(|segment| segment.arclen(1e-4)).sum()
}

/// Each layer as its colour, its paths, how many are closed, and their millimetres.
#[track_caller]
fn check(program: &str, settings: Settings, expected: &str) {
    let describe = |(color, path): &(String, BezPath)| {
        let count = |is_it: fn(&PathEl) -> bool| path.iter().filter(is_it).count();
        let (paths, closed) = (count(|it| matches!(it, PathEl::MoveTo(_))), count(|it| *it == PathEl::ClosePath));
        format!("{color} {paths} {closed} {:.1}", length(path))
    };
    assert_eq!(layers(program, settings).iter().map(describe).collect::<Vec<_>>().join(", "), expected);
}

fn square(left: i32, top: i32, side: i32, color: &str) -> String {
    let (right, bottom) = (left + side, top + side);
    format!(
        "MoveTo {left} {top}; BeginFill {color}; MoveTo {right} {top}; MoveTo {right} {bottom}; MoveTo {left} {bottom}; EndFill"
    )
}

#[test]
fn a_plotter_gets_millimetres_one_layer_a_colour_and_no_background() {
    let program = "rt 90 repeat 3 { color red fw 10 color blue fw 10 }";
    let text = svg_text(program, Settings { paper: Some(Paper::A4), ..Settings::default() });
    let document = Document::parse(&text).unwrap();
    let root = document.root_element();
    assert_eq!(
        ["width", "height", "viewBox"].map(|name| root.attribute(name).unwrap()),
        ["297mm", "210mm", "0 0 297 210"]
    );
    let inkscape = |name| ("http://www.inkscape.org/namespaces/inkscape", name);
    let layers = root.children().filter(|node| node.is_element()).map(|layer| {
        assert_eq!(layer.attribute(inkscape("groupmode")), Some("layer"));
        (layer.attribute(inkscape("label")).unwrap(), layer.first_element_child().unwrap().attribute("d").unwrap())
    });
    let red = ("1 #ff0000", "M15 105L59.5 105M104 105L148.5 105M193 105L237.5 105");
    let blue = ("2 #0000ff", "M59.5 105L104 105M148.5 105L193 105M237.5 105L282 105");
    assert_eq!(layers.collect::<Vec<_>>(), [red, blue]);
    check("fw 9999", sheet(), "#000000 1 0 100.0");
    check("MoveTo 100 -50; LineArc 100 -50 100 0 360", sheet(), "#000000 1 0 157.1");
}

#[test]
fn dots_are_plotted_once_each() {
    check("repeat 10 { down fw 0 up fw 20 rt 72 }", sheet(), "#000000 5 0 0.0");
    check("fw 0 fw 10 fw 0", sheet(), "#000000 1 0 10.0");
}

#[test]
fn each_line_is_plotted_once_in_the_colour_that_shows() {
    check("rt 17 fw 50 bw 30 fw 60 bw 80", sheet(), "#000000 1 0 80.0");
    check("fw 20 lt 30 fw 10 bw 10 rt 60 fw 10 bw 10 lt 30 bw 20", sheet(), "#000000 2 0 40.0");
    check("rt 17 fw 50 color red bw 20 color white bw 10", sheet(), "#000000 1 0 20.0, #ff0000 1 0 20.0");
    check(
        "MoveTo 0 -50; LineArc 50 0 0 0 90; LineArc 0 50 0 0 -270; LineArc 0 50 0 0 1080",
        sheet(),
        "#000000 1 1 314.2",
    );
}

#[test]
fn straight_runs_merge_and_outlines_close() {
    let text = svg_text("repeat 5 fw 1 repeat 3 { rt 90 repeat 10 fw 1 } rt 90 fw 5", sheet());
    let data = text.split(" d=\"").nth(1).unwrap().split('"').next().unwrap();
    assert_eq!((data.matches(['M', 'L']).count(), data.ends_with('Z')), (4, true), "{data}");
    check("repeat 3 { repeat 3600 { fw 0.05 rt 0.1 } }", sheet(), "#000000 1 1 180.0");
}

#[test]
fn the_pen_takes_the_paths_in_a_short_order() {
    let scattered = "repeat 400 { up pos random(-90, 90), random(-90, 90) down fw 1 }";
    let (mut pen, mut travel) = (kurbo::Point::ZERO, 0.0);
    for element in layers(scattered, sheet())[0].1.iter() {
        travel += if let PathEl::MoveTo(start) = element { start.distance(pen) } else { 0.0 };
        pen = element.end_point().unwrap();
    }
    // In the program's order it is about 37,000, and the best is about 2,500.
    assert!((2000.0..3600.0).contains(&travel), "{travel}");
}

#[test]
fn an_opaque_area_hides_what_came_before_and_white_is_not_plotted() {
    let line = "MoveTo -50 0; LineTo 50 0";
    check(&format!("{line}; {}", square(-10, -10, 20, "1 0 0")), sheet(), "#000000 2 0 80.0, #ff0000 1 1 80.0");
    check(&format!("{}; {line}", square(-10, -10, 20, "1 0 0")), sheet(), "#ff0000 1 1 80.0, #000000 1 0 100.0");
    check(
        &format!("{line}; Opacity 0.5; {}", square(-10, -10, 20, "1 0 0")),
        sheet(),
        "#000000 1 0 100.0, #ff0000 1 1 80.0",
    );
    check(&format!("{line}; Color 1 1 1; Dot 10"), sheet(), "#000000 1 0 90.0");
    check(&format!("{line}; Color 1 1 1; Width 10; MoveTo 0 -20; LineTo 0 20"), sheet(), "#000000 2 0 90.0");
    check(&format!("{line}; {}", square(-10, 0, 20, "1 1 1")), sheet(), "#000000 1 0 100.0");
    for turn in [360, -700] {
        // A third of the circle is under a disc of its size that is centred on it.
        let covered = format!("MoveTo 0 -30; LineArc 0 -30 0 0 {turn}; MoveTo 30 0; Color 1 1 1; Dot 30");
        check(&covered, sheet(), "#000000 1 0 125.7");
    }
    // White is a hole, whose edge has the pen of what lies under it.
    let halves = [square(-20, -10, 20, "1 0 0"), square(0, -10, 20, "0 0 1")].join(";");
    check(&format!("{halves}; MoveTo 0 0; Color 1 1 1; Dot 5"), sheet(), "#ff0000 2 0 75.7, #0000ff 1 1 85.7");
    let red = square(0, 0, 20, "1 0 0");
    check(&format!("{red}; {}", square(10, 0, 20, "1 1 1")), sheet(), "#ff0000 1 1 60.0");
    check(&format!("{red}; {}", square(20, 0, 20, "1 1 1")), sheet(), "#ff0000 1 1 80.0");
    check("Dot 20; Color 1 1 1; Dot 20; Color 1 0 0; Dot 10", sheet(), "#ff0000 1 1 62.8");
    let petals = "color red fill blue { repeat 6 { arc 30, 120 rt 60 arc 30, 120 rt 120 } }";
    assert_eq!(layers(petals, sheet()).len(), 1, "the strokes cover the whole outline");
    // The stroke round a disc takes the place of its outline.
    check("MoveTo 0 -50; BeginFill 1 0 0; LineArc 0 -50 0 0 360; EndFill", sheet(), "#000000 1 1 314.2");
    let white = draw("color white fw 9");
    assert!(matches!(
        Picture::new(&white, Format::Svg, &sheet()).write(&mut Vec::new(), None, GO_ON),
        Err(ExportError::Refused(_))
    ));
}

#[test]
fn hatching_covers_what_shows_of_an_area_at_its_gap() {
    let program = format!("{}; MoveTo 0 0; Color 1 1 1; Dot 20; Color 0 0 1; Dot 10", square(-40, -40, 80, "1 0 0"));
    let [outlined, hatched] = [None, Some(0.5)].map(|hatch| layers(&program, Settings { hatch, ..sheet() }));
    let pi = std::f64::consts::PI;
    for (layer, area) in [6400.0 - 400.0 * pi, 100.0 * pi].into_iter().enumerate() {
        let covered = (length(&hatched[layer].1) - length(&outlined[layer].1)) * 0.5;
        assert!((covered / area - 1.0).abs() < 0.01, "{covered} for {area}");
    }
}

#[test]
fn an_area_that_crosses_itself_very_often_is_still_outlined_and_hatched() {
    // A star of fine spikes, which merge about a third of the way from its middle.
    let star = "up pos 0, 25 fill red { repeat 901 { fw 50 rt 180 - 180 / 901 } }";
    let [outlined, hatched] = [None, Some(2.0)].map(|hatch| layers(star, Settings { hatch, ..sheet() }).remove(0).1);
    let from_the_middle = |element: PathEl| element.end_point().map_or(25.0, |end| end.distance((100.0, 100.0).into()));
    assert!(length(&outlined) > 100.0);
    assert!(outlined.iter().map(from_the_middle).all(|distance| (6.0..25.1).contains(&distance)));
    assert!(length(&hatched) > length(&outlined) + 100.0);
}

#[test]
fn many_colours_get_a_warning_and_pens_reduce_them() {
    let gradient = "set I 0 repeat 50 { color I / 50, 0, 1 - I / 50 fw 1 set I I + 1 }";
    let warnings = |pens| {
        Picture::new(&draw(gradient), Format::Svg, &Settings { pens, ..sheet() })
            .write(&mut Vec::new(), None, GO_ON)
            .unwrap()
    };
    assert!(warnings(None)[0].contains("50 layers") && warnings(Some(2)).is_empty());
    check(gradient, Settings { pens: Some(2), ..sheet() }, "#3d00c2 1 0 25.0, #bd0042 1 0 25.0");
}

proptest! {
    #![proptest_config(testing::seeded(60))]

    /// A walk on a lattice goes over many of its steps again, in either direction and in longer or shorter strokes.
    #[test]
    fn the_length_plotted_is_that_of_the_different_steps(angle in 0.0..360f64, moves in prop::collection::vec((0..4usize, 1..4i32), 1..25)) {
        let (mut steps, mut place, mut program) = (std::collections::HashSet::new(), [0, 0], String::new());
        for (way, count) in moves {
            program += &format!("hd {} fw {count} ", angle + 90.0 * way as f64);
            for _ in 0..count {
                let next = [place[0] + [0, 1, 0, -1][way], place[1] + [1, 0, -1, 0][way]];
                steps.insert([place.min(next), place.max(next)]);
                place = next;
            }
        }
        prop_assert!((length(&layers(&program, sheet())[0].1) - steps.len() as f64).abs() < 0.05);
    }

    /// Each point of the plot is where the PNG has that colour or an edge, and hatching reaches all that is coloured.
    #[test]
    fn hatched_figures_lie_where_the_picture_shows_them(figures in prop::collection::vec((-60..60, -60..60, 5..40, 0..6usize), 1..9)) {
        let figure = |&(x, y, size, kind): &(i32, i32, i32, usize)| {
            let color = ["1 0 0", "0 0 1", "1 1 1"][kind % 3];
            if kind < 3 { square(x, y, size, color) } else { format!("MoveTo {x} {y}; Color {color}; Dot {size}") }
        };
        let program = format!("MoveTo 99 99; Dot 0.5; {}", Vec::from_iter(figures.iter().map(figure)).join(";"));
        let picture = png_pixels(&program, Settings { paper: None, size: Size::LongerSide(400), ..sheet() });
        let layers = layers(&program, Settings { hatch: Some(2.0), ..sheet() });
        prop_assert!(layers.iter().all(|(color, _)| ["#000000", "#ff0000", "#0000ff"].contains(&color.as_str())));
        for color in ["#ff0000", "#0000ff"] {
            // A colour with no layer must have next to no area.
            let path = &layers.iter().find(|(own, _)| own == color).map(|(_, path)| path.clone()).unwrap_or_default();
            let is_own = |pixel: &image::Rgba<u8>| Rgb([pixel[0], pixel[1], pixel[2]]).to_string() == color;
            for point in path.segments().flat_map(|segment| [0.1, 0.5, 0.9].map(|share| segment.eval(share))) {
                let [x, y] = [point.x, point.y].map(|length| (length * 2.0) as u32);
                let near = (0..25).filter_map(|at| picture.get_pixel_checked((x + at % 5).checked_sub(2)?, (y + at / 5).checked_sub(2)?));
                let near: Vec<_> = near.collect();
                prop_assert!(is_own(near[0]) || near.iter().any(|pixel| *pixel != near[0]), "{color} at {point:?}");
            }
            let area = picture.pixels().filter(|pixel| is_own(pixel)).count() as f64 / 4.0;
            prop_assert!(length(path) * 2.0 > area * 0.9 - 10.0);
        }
    }
}
