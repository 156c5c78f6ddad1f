//! The page of `explain` and the playground, in a real browser.

mod playground;
mod webdriver;

use cltlb::{Formula, Model, Options};
use webdriver::{Browser, Element};

const LAPTOP: u32 = 1280;
const PHONE: u32 = 375;
const HIGHLIGHT: &str = "rgb(29, 78, 216)";
const ARROW_LEFT: &str = "\u{e012}";

fn page(text: &str, bound: usize) -> String {
    Formula::parse(text).unwrap().explain(bound, &Options::new().threads(1)).unwrap().to_html()
}

fn content(element: &Element<'_>) -> String {
    element.get("property/textContent").as_str().unwrap().to_owned()
}

/// The highlighted state, edge label and instant of the waveform, and the stepper's caption.
fn highlighted(browser: &Browser) -> Vec<String> {
    let mut texts = browser.find("text.name, text.cube, text.time");
    texts.retain(|text| text.get("css/fill") == HIGHLIGHT);
    let mut texts: Vec<String> = texts.iter().map(content).collect();
    texts.extend(browser.find(".caption").iter().map(content));
    texts
}

#[test]
#[ignore = "needs chromium and chromedriver"]
fn stepping_moves_the_highlight_along_the_path() {
    for width in [LAPTOP, PHONE] {
        let browser = Browser::open(width);
        browser.show(&page("p & !q & X (q & !p) & X X G (p & q)", 2));
        let first = ["p & !q", "0", "0", "State 0 reads {p} and goes to state 1."];
        let second = ["!p & q", "1", "1", "State 1 reads {q} and goes to state 2."];
        let third = ["p & q", "2", "2", "State 2 reads {p,q} and stays."];
        assert_eq!(highlighted(&browser), first);
        browser.find("label.next")[0].click();
        assert_eq!(highlighted(&browser), second);
        browser.find("label.previous")[0].click();
        assert_eq!(highlighted(&browser), first);
        browser.find_all("#step2")[0].click();
        assert_eq!(highlighted(&browser), third);
        browser.find_all("#step2")[0].type_keys(ARROW_LEFT);
        assert_eq!(highlighted(&browser), second);
    }
}

/// Left, top, right and bottom.
fn bounds(element: &Element<'_>) -> [f64; 4] {
    let rect = element.get("rect");
    let [x, y, width, height] =
        ["x", "y", "width", "height"].map(|key| rect[key].as_f64().unwrap());
    [x, y, x + width, y + height]
}

#[test]
#[ignore = "needs chromium and chromedriver"]
fn no_text_overlaps_or_leaves_its_picture() {
    let model = Model::parse(include_str!("../../fixtures/buffer.kripke")).unwrap();
    let pages = [
        page(include_str!("../../fixtures/paper.cltl"), 2),
        page("x = 0 & y = 2 & G (X x > x & X y <= y & x <= y) & F done", 4),
        page("G (grant -> Y (!grant S request) & X n = n + 1) & G F grant", 2),
        model.property("G (count < 1)").unwrap().explain(2, &Options::new()).unwrap().to_html(),
    ];
    for width in [LAPTOP, PHONE] {
        let browser = Browser::open(width);
        for page in &pages {
            browser.show(page);
            assert_eq!(browser.find("html")[0].get("property/scrollWidth"), width);
            let shown =
                if width == PHONE { ".scrolls:not(.wide)" } else { ".scrolls:not(.narrow)" };
            let all = |tag| {
                browser.find_all(&format!("{shown} {tag}")).iter().map(bounds).collect::<Vec<_>>()
            };
            let (pictures, texts) = (all("svg"), all("text:not(:empty)"));
            assert!(texts.len() > 20);
            for (at, text) in texts.iter().enumerate() {
                let holds = |picture: &[f64; 4]| {
                    (0..2).all(|axis| {
                        picture[axis] <= text[axis] && text[axis + 2] <= picture[axis + 2]
                    })
                };
                let meets = |other: &[f64; 4]| {
                    (0..2).all(|axis| {
                        other[axis] + 1.0 < text[axis + 2] && text[axis] + 1.0 < other[axis + 2]
                    })
                };
                assert!(
                    pictures.iter().any(holds) && !texts[..at].iter().any(meets),
                    "text {at} at {text:?}"
                );
            }
        }
    }
}
