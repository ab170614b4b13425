//! Links that hold a program: `#language=ID&code=DATA`, with the text raw-deflated and in base64url.

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD as BASE64};
use gpx_debugger::Launch;
use gpx_host::terminal;
use gpx_vm::{CellBits, Eof, LANGUAGES, Layout, MAX_BYTES, Source, TapeKind, TapeOptions};
use miniz_oxide::{deflate, inflate};

/// The longest address that Firefox opens. Chromium takes twice as much.
const MAX_LINK: usize = 1 << 20;
const COMPRESSION: u8 = 6;

/// The link that opens a program in the playground at this address.
pub fn link(page: &str, launch: &Launch) -> Result<String, String> {
    let link = page.trim().split('#').next().unwrap_or_default().to_owned() + &fragment(launch);
    if link.len() > MAX_LINK {
        return Err("The program is too large for a link, which holds 1 MiB. Send its file.".into());
    }
    Ok(link)
}

/// From the `#` on. Options are left out where they have their defaults.
pub fn fragment(Launch { language, source, options, .. }: &Launch) -> String {
    let code = BASE64.encode(deflate::compress_to_vec(source.text().as_bytes(), COMPRESSION));
    let tape = language.tape_options();
    let choices = [
        ("layout", (source.layout() == Layout::Classic).then(|| "classic".into())),
        ("seed", (options.seed != 0).then(|| options.seed.to_string())),
        ("cell-bits", tape.cell_bits.map(|bits| CellBits::NAMES[bits as usize].into())),
        ("eof", tape.eof.map(|eof| Eof::NAMES[eof as usize].into())),
        ("tape", tape.tape.map(|kind| TapeKind::NAMES[kind as usize].into())),
    ];
    let chosen = choices.into_iter().filter_map(|(key, value)| Some(format!("&{key}={}", value?)));
    format!("#language={}&code={code}{}", language.id(), chosen.collect::<String>())
}

/// The program in a fragment. Keys that it does not know are passed over.
pub fn parse(fragment: &str) -> Result<Launch, String> {
    read(fragment.trim_start_matches('#'))
        .map_err(|why| format!("This link cannot be opened: {why}."))
}

fn read(fields: &str) -> Result<Launch, String> {
    let field =
        |key: &str| fields.split('&').find_map(|one| one.strip_prefix(key)?.strip_prefix('='));
    // A value is quoted if it is wrong, and none that is right is long.
    let option = |key| field(key).map(|value| value.chars().take(40).collect::<String>());
    let id = option("language").unwrap_or(LANGUAGES[0].id().into());
    let unknown = || format!("\"{}\" is not a language", terminal::safe(&id));
    let language = gpx_vm::language_named(&id).ok_or_else(unknown)?;
    let mut tape = TapeOptions::default();
    tape.cell_bits = option("cell-bits").map(|bits| bits.parse()).transpose()?;
    tape.eof = option("eof").map(|eof| eof.parse()).transpose()?;
    tape.tape = option("tape").map(|kind| kind.parse()).transpose()?;
    let layout = option("layout").map_or(Ok(Layout::Lines), |layout| layout.parse())?;
    let text = text(field("code").ok_or("it holds no program")?)?;
    let source = Source::for_language(language, text, layout).map_err(|error| error.to_string())?;
    let mut launch = Launch::new(tape.apply(language), source.into());
    launch.name = format!("program.{}", language.extensions()[0]);
    let seed = option("seed").map_or(Ok(0), |seed| seed.parse());
    launch.options.seed = seed.map_err(|_| "its seed is not a whole number")?;
    Ok(launch)
}

fn text(code: &str) -> Result<String, &'static str> {
    const DAMAGED: &str = "its program is damaged or cut short. Ask for the whole link";
    let packed = BASE64.decode(code.trim_end_matches('=')).map_err(|_| DAMAGED)?;
    let bytes = inflate::decompress_to_vec_with_limit(&packed, MAX_BYTES).map_err(|error| {
        match error.status {
            inflate::TINFLStatus::HasMoreOutput => "its program is over the limit of 16 MiB",
            _ => DAMAGED,
        }
    })?;
    String::from_utf8(bytes).map_err(|_| "its program is not UTF-8 text")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::EXAMPLES;

    fn of(bytes: &[u8]) -> String {
        format!("#code={}", BASE64.encode(deflate::compress_to_vec(bytes, 1)))
    }

    #[test]
    fn a_link_made_with_zlib_opens() {
        let launch = parse("#language=gammaplex&code=M1Q20s4McuUCAA").unwrap();
        assert_eq!((launch.source.text(), &*launch.name), ("1#2+iRE\n", "program.gpx"));
    }

    #[test]
    fn every_example_comes_back() {
        for example in EXAMPLES.iter() {
            let back = parse(&fragment(example)).unwrap();
            assert_eq!(back.source.text(), example.source.text());
            assert_eq!(back.language.id(), example.language.id());
        }
    }

    #[test]
    fn options_come_back() {
        let plain = fragment(&parse(&of("é+\r\n".as_bytes())).unwrap());
        let tape = plain.replace("gammaplex", "brainfuck") + "&cell-bits=16&eof=-1&tape=two-way";
        for link in [plain + "&layout=classic&seed=7", tape] {
            assert_eq!(fragment(&parse(&link).unwrap()), link);
        }
    }

    #[test]
    fn a_bad_link_says_why() {
        let whole = fragment(&EXAMPLES[0]);
        for (link, why) in [
            (whole[..whole.len() - 8].into(), "damaged or cut short"),
            ("#code=a*b".into(), "damaged or cut short"),
            ("#language=gammaplex".into(), "holds no program"),
            (of(b"E") + "&language=cobol", "\"cobol\" is not a language"),
            (of(b"E") + "&seed=x", "seed"),
            (of(b"\xff"), "not UTF-8"),
            (of(&vec![b'E'; MAX_BYTES + 1]), "limit of 16 MiB"),
            (of(("E".repeat(3000) + &"\nE".repeat(3000)).as_bytes()), "4,194,304"),
        ] {
            let message = parse(&link).unwrap_err();
            assert!(message.contains(why), "{message}");
        }
    }

    #[test]
    fn a_link_has_one_fragment_and_fits_a_browser() {
        let made = link("https://example.org/gpx/#old", &EXAMPLES[0]).unwrap();
        assert_eq!(made, format!("https://example.org/gpx/{}", fragment(&EXAMPLES[0])));
        assert!(link(&"a".repeat(MAX_LINK), &EXAMPLES[0]).unwrap_err().contains("too large"));
    }
}
