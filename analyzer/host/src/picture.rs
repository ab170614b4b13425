//! Frames as PNG files, and runs as animated GIFs.

use std::io::{self, Seek, SeekFrom, Write};

use gpx_vm::{Frame, Rgb, canvas::Pixel};

/// Browsers stretch any shorter delay to a tenth of a second.
const SHORTEST_MS: u64 = 20;
/// How long the last frame stays, at least, before the animation starts again.
const LAST_MS: u64 = 1000;

/// An 8-bit RGB file.
pub fn png(frame: &Frame) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, frame.width(), frame.height());
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&frame.to_rgb())?;
    writer.finish()?;
    Ok(bytes)
}

/// A GIF that is written as its frames come, each as the part that changed.
pub struct Gif<W: Write + Seek> {
    encoder: gif::Encoder<W>,
    /// The largest frame so far.
    size: (u32, u32),
    written: Option<Frame>,
    /// The newest frame and its time. Its delay is known only when the next one comes.
    held: Option<(Frame, u64)>,
}

impl<W: Write + Seek> Gif<W> {
    /// Writes from the start of `writer`.
    pub fn new(writer: W) -> io::Result<Self> {
        let mut encoder = gif::Encoder::new(writer, 1, 1, &[]).map_err(unwrap_io)?;
        encoder.set_repeat(gif::Repeat::Infinite).map_err(unwrap_io)?;
        Ok(Self { encoder, size: (1, 1), written: None, held: None })
    }

    /// Adds the frame shown at this time. Of frames within 20 ms, the last one stays.
    pub fn add(&mut self, frame: &Frame, milliseconds: u64) -> io::Result<()> {
        let since = match self.held.take() {
            Some((held, since))
                if milliseconds < since.saturating_add(SHORTEST_MS) || held == *frame =>
            {
                since
            }
            Some((held, since)) => {
                self.write(held, milliseconds / 10 - since / 10)?;
                milliseconds
            }
            None => milliseconds,
        };
        self.held = Some((frame.clone(), since));
        Ok(())
    }

    /// Ends the animation, and hands the writer back flushed.
    pub fn finish(mut self) -> io::Result<W> {
        let last = self.held.take().map_or_else(|| Frame::black(1, 1), |(frame, _)| frame);
        self.write(last, LAST_MS / 10)?;
        let mut writer = self.encoder.into_inner().map_err(unwrap_io)?;
        // A program can resize its screen, so the size in the header is known only now.
        writer.seek(SeekFrom::Start(b"GIF89a".len() as u64))?;
        writer.write_all(
            [self.size.0, self.size.1].map(|side| (side as u16).to_le_bytes()).as_flattened(),
        )?;
        writer.flush()?;
        Ok(writer)
    }

    fn write(&mut self, frame: Frame, hundredths: u64) -> io::Result<()> {
        let fit = |side: u32| side.min(u16::MAX.into());
        self.size = (self.size.0.max(fit(frame.width())), self.size.1.max(fit(frame.height())));
        let ([left, top], [right, bottom]) = self.changed(&frame);
        let places = (top..=bottom).flat_map(|y| (left..=right).map(move |x| (x, y)));
        let rgb: Vec<u8> = places
            .flat_map(|(x, y)| frame.pixel(x, y).map_or(Rgb::BLACK, Pixel::colour).0)
            .collect();
        let (width, height) = ((right - left + 1) as u16, (bottom - top + 1) as u16);
        let mut part = gif::Frame::from_rgb_speed(width, height, &rgb, 20);
        (part.left, part.top) = (left as u16, top as u16);
        part.delay = hundredths.min(u16::MAX.into()) as u16;
        part.dispose = gif::DisposalMethod::Keep;
        self.written = Some(frame);
        self.encoder.write_frame(&part).map_err(unwrap_io)
    }

    /// The corners of the part that differs from the last frame written; one pixel at least.
    fn changed(&self, frame: &Frame) -> ([u32; 2], [u32; 2]) {
        let alike = |old: &&Frame| (old.width(), old.height()) == (frame.width(), frame.height());
        let Some(old) = self.written.as_ref().filter(alike) else {
            return ([0, 0], [self.size.0 - 1, self.size.1 - 1]);
        };
        let mut corners: Option<([u32; 2], [u32; 2])> = None;
        for (y, (old, new)) in (0..self.size.1).zip(old.rows().zip(frame.rows())) {
            if std::ptr::eq(old, new) {
                continue;
            }
            let differs = |&x: &u32| old[x as usize].colour() != new[x as usize].colour();
            let mut columns = (0..frame.width().min(self.size.0)).filter(differs);
            if let Some(first) = columns.next() {
                let last = columns.next_back().unwrap_or(first);
                let ([left, top], [right, _]) = corners.unwrap_or(([first, y], [last, y]));
                corners = Some(([left.min(first), top], [right.max(last), y]));
            }
        }
        corners.unwrap_or_default()
    }
}

fn unwrap_io(error: gif::EncodingError) -> io::Error {
    match error {
        gif::EncodingError::Io(error) => error,
        error => io::Error::other(error),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gif_holds_what_changed_and_grows_with_the_screen() {
        let mut gif = Gif::new(io::Cursor::new(Vec::new())).unwrap();
        let mut frame = Frame::black(8, 8);
        gif.add(&frame, 0).unwrap();
        for (x, time) in [(2, 100), (4, 110)] {
            frame.set(x, 3, Rgb::WHITE);
            gif.add(&frame, time).unwrap();
        }
        gif.add(&Frame::black(16, 4), 150).unwrap();

        let bytes = gif.finish().unwrap().into_inner();
        let decoder = gif::DecodeOptions::new().read_info(&bytes[..]).unwrap();
        assert_eq!((decoder.width(), decoder.height()), (16, 8));
        let parts = decoder.into_iter().map(Result::unwrap);
        let parts: Vec<_> = parts.map(|p| (p.left, p.top, p.width, p.height, p.delay)).collect();
        assert_eq!(parts, [(0, 0, 8, 8, 10), (2, 3, 3, 1, 5), (0, 0, 16, 8, 100)]);
    }
}
