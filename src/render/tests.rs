use std::f64::consts::{PI, TAU};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::*;
use crate::drawing::Primitive::{self, LineTo, MoveTo};
use crate::drawing::testing::{drawing, primitives};
use crate::drawing::{Drawing, Extent, Point, Rgb, Viewport};

const VIEW: Viewport = Viewport { center: Point::new(0.0, 0.0), scale: 1.0, size: [200, 200] };

fn paint(drawing: &Drawing, viewport: Viewport) -> Pixmap {
    let mut pixmap = Pixmap::new(viewport.size, None);
    assert!(Scene::whole(drawing, viewport, 2.0).paint(&mut pixmap, Cores::All, &|| false));
    pixmap
}

fn at(pixmap: &Pixmap, x: i32, y: i32) -> [u8; 4] {
    pixmap.pixels[((y + 100) * 200 + x + 100) as usize]
}

/// The ink of a drawing, in opaque pixels.
#[track_caller]
fn check_area(drawing: &Drawing, viewport: Viewport, expected: f64) {
    let area: f64 = paint(drawing, viewport).pixels.iter().map(|pixel| f64::from(pixel[3]) / 255.0).sum();
    assert!((area - expected).abs() <= 0.01 * expected + 2.0, "{area} is not {expected}");
}

#[track_caller]
fn check(stream: &str, expected: f64) {
    check_area(&drawing(stream), VIEW, expected);
}

/// Some primitives, then a way round a circle in `sides` steps, then some more.
fn polygon(before: &str, step: fn(Point) -> Primitive, sides: u32, turns: f64, after: &str) -> Drawing {
    let corner = |index: u32| {
        let (sine, cosine) = (f64::from(index) / f64::from(sides) * turns * TAU).sin_cos();
        step(Point::new(70.0 * cosine, 70.0 * sine))
    };
    let start = primitives(&format!("MoveTo 70 0; {before}"));
    start.into_iter().chain((1..=sides).map(corner)).chain(primitives(after)).collect()
}

#[test]
fn a_stroke_covers_its_area_at_any_angle_however_it_is_cut_up() {
    for degrees in (0..360).step_by(15) {
        let (sine, cosine) = f64::from(degrees).to_radians().sin_cos();
        for (width, pieces) in [(0.7, 1), (2.0, 1), (2.0, 40), (2.0, 4000), (17.0, 3), (17.0, 200)] {
            let along = |piece| f64::from(piece) * 80.0 / f64::from(pieces);
            let line = (1..=pieces).map(|piece| LineTo(Point::new(along(piece) * cosine, along(piece) * sine)));
            let drawing = primitives(&format!("Width {width}")).into_iter().chain(line).collect();
            check_area(&drawing, VIEW, 80.0 * width + PI * width * width / 4.0);
        }
    }
}

#[test]
fn retracing_a_stroke_does_not_thicken_it() {
    check(&format!("Width 1; {}", "LineTo 70 31; LineTo 0 0;".repeat(50)), 70f64.hypot(31.0) + PI / 4.0);
}

#[test]
fn every_shape_covers_its_area() {
    check("Dot 50", PI * 2500.0);
    check("Dot 4; MoveTo 30 0; Dot 8; Dot 0", PI * 80.0);
    check("Width 0; LineTo 50 0; Width 9; Opacity 0; LineTo 0 50", 0.0);
    check("Width 20; MoveTo 0 -50; LineArc 0 50 0 0 180", PI * 50.0 * 20.0 + PI * 100.0);
    check("Width 80; MoveTo 0 -10; LineArc 0 -10 0 0 -360", PI * 2500.0);
    check("Width 60; LineTo 30 40; LineTo 30 40", 50.0 * 60.0 + PI * 900.0);
    check("Width 20; LineArc 0 0 0 0 90", PI * 100.0);
    // The stem of Inter's I is 248 units of 2,816 to the em.
    check("Text 200 0 center I; Text 0 0 left I", 248.0 / 2816.0 * 200.0 * 100.0);
}

#[test]
fn areas_follow_the_non_zero_rule() {
    let fill = |way: &str| format!("BeginFill 0 0 0; {way}; EndFill");
    check(&fill("MoveTo 80 0; MoveTo 80 80; MoveTo 40 20; MoveTo 0 80"), 6400.0 - 2400.0);
    check(&fill("MoveTo 80 80; MoveTo 80 0; MoveTo 0 80"), 3200.0);
    check(&fill("MoveTo 0 -80; MoveArc 0 -80 0 0 360; MoveTo 40 0; MoveArc 40 0 0 0 -360; MoveTo 0 -80"), PI * 4800.0);
    check(&fill("MoveTo 0 -80; MoveArc 0 -80 0 0 360; MoveTo 40 0; MoveArc 40 0 0 0 360; MoveTo 0 -80"), PI * 6400.0);
    check(&fill("MoveTo 80 30"), 0.0);
    check("BeginFill 0 0 0; MoveTo 80 0; MoveTo 80 80", 0.0);
    let star = paint(&polygon("BeginFill 0 0 0", MoveTo, 5, 2.0, "EndFill"), VIEW);
    assert_eq!([at(&star, 0, 0)[3], at(&star, 50, 0)[3], at(&star, -50, 0)[3]], [255, 255, 0]);
}

#[test]
fn an_area_may_have_very_many_edges() {
    check_area(&polygon("BeginFill 0 0 0", MoveTo, 300_000, 1.0, "EndFill"), VIEW, PI * 4900.0);
    check_area(&polygon("BeginFill 0 0 0", MoveTo, 60_001, 20_000.0, "EndFill"), VIEW, PI * 70.3 * 70.3);
}

#[test]
fn later_marks_lie_on_top_and_an_area_lies_under_its_own_strokes() {
    let stream = "Width 20; Color 0 0 1; MoveTo -90 0; LineTo 90 0; MoveTo -50 -50; BeginFill 1 0 0; Color 0 1 0; \
                  LineTo 50 -50; MoveTo 50 50; Dot 15; MoveTo -50 50; EndFill; Color 0 0 0; LineTo -50 -50";
    let pixmap = paint(&drawing(stream), VIEW);
    let colors = [(-80, 0), (0, 0), (0, -45), (45, 45), (-45, -45)].map(|(x, y)| at(&pixmap, x, y));
    assert_eq!(colors, [[0, 0, 255, 255], [255, 0, 0, 255], [0, 255, 0, 255], [0, 255, 0, 255], [0, 0, 0, 255]]);
}

#[test]
fn a_translucent_path_is_laid_on_once_and_two_add_up() {
    for width in ["10", "1e300"] {
        let crossing = |between: &str| {
            // The way round is long enough for the index to skip part of it.
            let away = "LineTo 5000 5000;".repeat(200);
            let stream = format!(
                "Opacity 0.5; Width {width}; LineTo 5000 0; {away} {between}; {away} LineTo 0 5000; LineTo 0 0"
            );
            at(&paint(&drawing(&stream), VIEW), 0, 0)[3]
        };
        assert_eq!([crossing(""), crossing("Color 0 0 0"), crossing("MoveTo 5000 5000")], [128, 192, 192]);
    }
    let ring = paint(&polygon("Opacity 0.5; Width 30", LineTo, 3000, 2.0, ""), VIEW);
    for (index, pixel) in ring.pixels.iter().enumerate() {
        let off = (((index % 200) as f64 - 99.5).hypot((index / 200) as f64 - 99.5) - 70.0).abs();
        assert!((14.2..15.8).contains(&off) || pixel[3] == if off < 15.0 { 128 } else { 0 }, "{off}: {pixel:?}");
    }
}

#[test]
fn huge_values_are_drawn_right() {
    check("Width 4; MoveTo -1e300 0; LineTo 1e300 0", 800.0);
    check("Width 2e9; MoveTo 1e9 0; LineTo 2e9 0", 20_000.0);
    check("Width 1e300; LineTo 1 1; LineArc 1 1 0 0 360", 40_000.0);
    check("Width 2e6; MoveTo 0 1e6; LineArc 0 1e6 0 5e6 -360", 20_000.0);
    check("MoveTo 0 1e300; Dot 1e300", 20_000.0);
    check("Width 4; LineArc 0 0 1e300 0 360", 800.0);
    check("BeginFill 0 0 0; MoveArc 0 0 0 1e300 -360; EndFill", 20_000.0);
    check("BeginFill 0 0 0; MoveTo 1e300 0; MoveTo 1e300 1e300; EndFill", 5000.0);
    check("Text 1e300 0 center I", 20_000.0);
}

#[test]
fn the_edge_of_a_disc_is_in_its_place_at_a_million_times() {
    let rim = Viewport { center: Point::new(48.0, 64.0), scale: 1e6, ..VIEW };
    check_area(&drawing("Dot 80"), rim, 20_000.0);
    check_area(&drawing("MoveTo 0 80; LineArc 0 80 0 0 360"), rim, 500.0);
    check_area(&drawing("Width 20; MoveTo 0 70; LineArc 0 70 0 0 360"), rim, 20_000.0);
}

#[test]
fn a_scene_stops_at_its_extent_and_goes_on_from_what_is_settled() {
    let marks =
        polygon("Opacity 0.5; Dot 20; BeginFill 1 0 0; Width 9", LineTo, 7, 3.0, "EndFill; LineTo 0 0; LineTo 9 60");
    let whole = Scene::whole(&marks, VIEW, 2.0);
    let paint_all = |scenes: &[Scene<'_>]| {
        let mut pixmap = Pixmap::new(VIEW.size, Some(Rgb::WHITE));
        assert!(scenes.iter().all(|scene| scene.paint(&mut pixmap, Cores::One, &|| false)));
        pixmap
    };
    let middle = |open_area| at(&paint_all(&[Scene { to: Extent { marks: 9, open_area }, ..whole }]), 0, 0);
    assert_eq!([middle(Some(1)), middle(None)], [[255; 4], [255, 127, 127, 255]]);
    for count in 0..=marks.len() {
        let settled = marks.settled(Extent { marks: count, open_area: None });
        let stages =
            [Scene { to: Extent { marks: settled, open_area: None }, ..whole }, Scene { from: settled, ..whole }];
        assert!(paint_all(&stages) == paint_all(std::slice::from_ref(&whole)), "{count}");
    }
}

#[test]
fn the_work_stops_soon_after_it_is_cancelled() {
    let (marks, looks) = (drawing(&format!("Opacity 0.01; {}", "Dot 500;".repeat(1000))), AtomicUsize::new(0));
    let mut pixmap = Pixmap::new(VIEW.size, None);
    assert!(
        !Scene::whole(&marks, VIEW, 2.0).paint(&mut pixmap, Cores::One, &|| looks.fetch_add(1, Ordering::Relaxed) > 0)
    );
    assert!((1..50).contains(&at(&pixmap, 0, 0)[3]));
}
