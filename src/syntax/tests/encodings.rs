use super::*;

const CLEAN: &str = "# Größe – 5 €\n\"a b\" & x > 0;\n{\"p\": 1}";

#[test]
fn every_encoding_gives_the_same_text() {
    for text in [CLEAN.to_owned(), format!("\u{feff}{CLEAN}")] {
        let wide = || text.chars().map(u32::from);
        let saved: [Vec<u8>; 5] = [
            text.bytes().collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            wide().flat_map(u32::to_le_bytes).collect(),
            wide().flat_map(u32::to_be_bytes).collect(),
        ];
        for bytes in saved {
            assert_eq!(decode(&bytes).unwrap(), CLEAN, "{bytes:?}");
        }
    }
    assert_eq!(
        decode(b"# Gr\xf6\xdfe \x96 5 \x80\n\x93a b\x94 &\xa0x > 0;\n{\"p\": 1}\x1a").unwrap(),
        CLEAN
    );
    assert_eq!(decode(b"p\0").unwrap(), "p");
}

#[test]
fn line_ends_spaces_and_quotes_are_made_plain() {
    let curly = "# Größe – 5 €\n“a b” & x > 0;\n{“p”: 1}";
    for text in [
        &CLEAN.replace('\n', "\r\n"),
        &CLEAN.replace('\n', "\r"),
        &CLEAN.replace(' ', "\u{a0}"),
        curly,
    ] {
        assert_eq!(decode(text.as_bytes()).unwrap(), CLEAN);
    }
    let inside_a_name = r#""say \"“hi”" & "\\" & "“""#;
    assert_eq!(decode(inside_a_name.as_bytes()).unwrap(), inside_a_name);
}

#[test]
fn text_that_was_not_decoded_is_read_all_the_same() {
    assert_read_as(
        Syntax::Native,
        &[("\u{feff}# c\r“a\u{a0}b”\u{a0}&\tx’ = 1", r#""a b" & X x = 1"#)],
    );
}

#[test]
fn what_is_not_text_is_refused() {
    for bytes in [
        &b"\x7fELF\x02\x01\x01\0\0\0\0\0"[..],
        b"\xff\xfep\0q",
        b"G (p -> \0F q);",
        b"\xff\xfe\0\xd8p\0",
    ] {
        assert!(decode(bytes).unwrap_err().message().contains("not text"));
    }
}
