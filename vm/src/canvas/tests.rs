//! Shapes, drawn here as they come out, and the arithmetic of the styles.

use super::{Canvas, Pen, Rgb};

const WHITE: Pen = Pen { colour: Rgb::WHITE, second: Rgb::BLACK, transparency: 0, style: 0 };

/// The top left corner of a canvas of 64 × 64 pixels.
#[track_caller]
fn check(draw: impl FnOnce(&mut Canvas), expected: &[&str]) {
    let mut canvas = Canvas::new(64, 64);
    draw(&mut canvas);
    let pixel = |x, y| if canvas.colour_at(x as i64, y as i64) == Rgb::BLACK { '.' } else { '#' };
    let row = |(y, row): (usize, &&str)| (0..row.len()).map(|x| pixel(x, y)).collect::<String>();
    assert_eq!(expected.iter().enumerate().map(row).collect::<Vec<_>>(), expected);
}

#[test]
fn a_line_has_both_ends_and_depends_on_its_direction() {
    check(|canvas| canvas.line((0, 0), (4, 1), &WHITE), &["##....", "..###.", "......"]);
    check(|canvas| canvas.line((4, 1), (0, 0), &WHITE), &["###...", "...##.", "......"]);
    check(|canvas| canvas.line((1, 0), (0, 3), &WHITE), &[".#.", ".#.", "#..", "#..", "..."]);
}

#[test]
fn shapes_far_larger_than_the_screen_are_clipped() {
    let (far, near) = ((i64::MAX, i64::MAX), (i64::MIN, i64::MIN));
    check(|canvas| canvas.line(near, far, &WHITE), &["#..", ".#.", "..#"]);
    check(|canvas| canvas.rectangle((1, i64::MIN), (i64::MAX, 2), &WHITE), &[".##", ".##", "..."]);
    check(|canvas| canvas.disc((63, 63), i64::MAX, &WHITE), &["###", "###"]);
}

#[test]
fn a_circle_is_drawn_only_if_it_fits_and_a_disc_fills_it() {
    check(
        |canvas| canvas.circle((2, 2), 2, &WHITE),
        &[".###..", "#...#.", "#...#.", "#...#.", ".###.."],
    );
    check(|canvas| canvas.circle((1, 2), 2, &WHITE), &["....", "....", "...."]);
    check(|canvas| canvas.disc((1, 2), 2, &WHITE), &["###..", "####.", "####.", "####.", "###.."]);
}

#[test]
fn patterns_leave_pixels_out() {
    let fill = |style| {
        move |canvas: &mut Canvas| canvas.rectangle((0, 0), (9, 9), &Pen { style, ..WHITE })
    };
    check(fill(32), &[".#.#", "#.#."]);
    check(fill(64), &[".##.", "####"]);
    check(fill(128), &["....", "####"]);
    check(fill(256), &[".#.#", ".#.#"]);
    check(fill(128 + 256 + 512), &["#.#.", "...."]);
}

#[test]
fn a_text_background_swaps_the_colours() {
    let pen = Pen { colour: Rgb::BLACK, second: Rgb::WHITE, style: 4096, ..WHITE };
    check(|canvas| canvas.character((1, 0), b' ', &pen), &[".########."]);
    check(|canvas| canvas.character((1, 0), b' ', &WHITE), &[".........."]);
}

#[test]
fn styles_blend_in_integers() {
    let grey = |level| Rgb([level; 3]);
    let over = |under, style| {
        let pen = Pen { colour: grey(200), second: grey(40), transparency: 64, style };
        let mut canvas = Canvas::new(64, 128);
        canvas.point((16, 96), &Pen::plain(grey(under)));
        canvas.point((16, 96), &pen);
        canvas.colour_at(16, 96).0[0]
    };
    assert_eq!([0, 1, 2, 3, 5].map(|style| over(100, style)), [200, 175, 83, 207, 188]);
    assert_eq!(
        [8, 16, 24].map(|style| [40, 100].map(|under| over(under, style))),
        [[40, 200], [200, 100], [120, 200]]
    );
    assert_eq!([1024, 2048, 3072, 1024 + 8].map(|style| over(40, style)), [159, 79, 106, 159]);
}

#[test]
fn a_pixel_remembers_its_stroke_and_a_shown_frame_stays() {
    let mut canvas = Canvas::new(64, 64);
    canvas.rectangle((0, 0), (2, 1), &WHITE);
    canvas.point((-63, 64), &WHITE);
    canvas.show();
    canvas.resize(100, 100);
    let strokes = [0, 1, 2].map(|x| canvas.shown().pixel(x, 0).unwrap().stroke());
    assert_eq!(
        (strokes, canvas.shown().width(), canvas.width()),
        ([Some(1), Some(2), None], 64, 100)
    );
}
