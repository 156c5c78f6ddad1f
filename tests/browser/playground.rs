//! The playground of `bindings/web`, used as a student would use it.

use std::process::Command;
use std::sync::LazyLock;
use std::time::Duration;

use serde_json::json;

use crate::webdriver::Browser;
use crate::{LAPTOP, PHONE, content};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const COLLATZ: &str = "G (x > 1 & X x = (if x mod 2 = 0 then x div 2 else 3 * x + 1))";
const WALK: &str = "document.querySelector('#walk .steps').shadowRoot";

/// The page that `CLTLB_PLAYGROUND` names, or else a fresh build.
static URL: LazyLock<String> = LazyLock::new(|| {
    std::env::var("CLTLB_PLAYGROUND").unwrap_or_else(|_| {
        let site = format!("{ROOT}/target/web/page");
        let mut build = Command::new(format!("{ROOT}/bindings/web/build"));
        assert!(build.args(["--debug", &site]).status().unwrap().success());
        format!("file://{site}/index.html")
    })
});

struct Playground(Browser);

impl Playground {
    fn open(width: u32) -> Playground {
        let page = Playground(Browser::open(width));
        page.load(&URL);
        page
    }

    /// Loads the page anew, even if only the fragment differs.
    fn load(&self, url: &str) {
        self.0.visit("about:blank");
        self.0.visit(url);
        self.await_text("#status", "Finished");
    }

    fn texts(&self, selector: &str) -> Vec<String> {
        self.0.find(selector).iter().map(content).collect()
    }

    fn await_text(&self, selector: &str, part: &str) {
        for _ in 0..1200 {
            if self.texts(selector).iter().any(|text| text.contains(part)) {
                return;
            }
            std::thread::sleep(Duration::from_millis(100));
        }
        panic!("{selector} never says {part:?}: {:?}", self.texts("#status, #results"));
    }

    fn click(&self, selector: &str) {
        self.0.find_all(selector)[0].click();
    }

    fn fill(&self, selector: &str, text: &str) {
        let field = &self.0.find(selector)[0];
        field.clear();
        field.type_keys(text);
    }

    /// Types `text`, runs it to the end, and gives the verdicts.
    fn ask(&self, text: &str) -> Vec<String> {
        self.fill("#input", text);
        self.click("#run");
        self.await_text("#status", "Finished");
        self.texts(".verdict")
    }
}

#[test]
#[ignore = "needs chromium, chromedriver and Rust for WebAssembly"]
fn typed_formulas_get_a_verdict_a_witness_and_a_walk() {
    let page = Playground::open(LAPTOP);
    assert_eq!(page.ask("x = 40 & G (X x = x + 2)"), ["SAT"]);
    assert!(page.texts(".details")[0].contains("40"));
    let waveform = &page.0.find(".waveform img")[0];
    assert!(waveform.get("property/naturalWidth").as_u64() > Some(100));
    assert!(waveform.get("property/src").as_str().unwrap().contains("%3E42%3C"));

    let current_step = format!(
        "[...{WALK}.querySelectorAll('.step')].findIndex((step) => step.checkVisibility())"
    );
    assert_eq!(page.0.evaluate(&current_step), 0);
    page.0.evaluate(&format!("{WALK}.querySelector('label.next').click()"));
    assert_eq!(page.0.evaluate(&current_step), 1);

    // The searches for a witness never end here, and come first in the race.
    assert_eq!(page.ask("x = 0 & G (X x = x + 2) & F (x = 7)"), ["UNSAT"]);
    assert!(page.0.find(".waveform").is_empty());
    assert_eq!(page.0.find("#why .steps").len(), 1);
}

#[test]
#[ignore = "needs chromium, chromedriver and Rust for WebAssembly"]
fn an_endless_run_is_stopped_and_the_page_goes_on() {
    let page = Playground::open(LAPTOP);
    page.fill("#input", COLLATZ);
    page.click("#run");
    page.await_text("#status", "sure to end");
    page.click("#stop");
    assert_eq!(page.texts("#status, .verdict"), ["Stopped.", "UNKNOWN"]);
    page.click("option[value=partial]");
    assert_eq!(page.ask(COLLATZ), ["SAT"]);
}

#[test]
#[ignore = "needs chromium, chromedriver and Rust for WebAssembly"]
fn a_link_holds_the_input_and_its_text_stays_text() {
    let page = Playground::open(LAPTOP);
    let markup = "</pre><img src=x onerror=alert(1)><b id=planted>";
    let text = format!("\"{markup}\" & x = 0; # 50% + é\nG (X x = x + 1 & x < 5)");
    page.click("option[value=partial]");
    page.fill("#k", "4");
    assert_eq!(page.ask(&text), ["SAT"]);

    let link = page.0.evaluate("location.href");
    page.load(link.as_str().unwrap());
    let fields = "['input', 'question', 'k'].map((id) => document.getElementById(id).value)";
    assert_eq!(page.0.evaluate(fields), json!([text, "partial", "4"]));
    assert_eq!(page.texts(".verdict"), ["SAT"]);
    assert!(page.texts(".details")[0].contains(&markup[..10]));
    for root in ["document", WALK] {
        let planted = format!("{root}.querySelectorAll('#planted, [onerror]').length");
        assert_eq!(page.0.evaluate(&planted), 0);
    }

    page.load(&format!("{}#input=F+p%&command=reach&question=x&k=many&notation=%3Cb%3E", *URL));
    assert_eq!(page.0.evaluate(fields), json!(["F p%", "infinite", "3"]));
}

#[test]
#[ignore = "needs chromium, chromedriver and Rust for WebAssembly"]
fn an_error_is_marked_in_its_text() {
    let page = Playground::open(PHONE);
    assert!(page.ask("F p;\nG (é → speed * time > 0)").is_empty());
    assert!(page.texts(".failure")[0].starts_with("Line 2, column 8: "));
    assert_eq!(page.texts("mark"), ["speed * time"]);

    page.click("option[value=kripke]");
    page.fill("#property", "G (on & )");
    assert!(page.ask("state on; initial on; on -> on;").is_empty());
    assert_eq!(page.texts("mark"), [")"]);
    assert_eq!(page.texts("#property-field mark"), [")"]);
}

#[test]
#[ignore = "needs chromium, chromedriver and Rust for WebAssembly"]
fn every_example_gives_its_verdict_and_fits_a_phone() {
    let page = Playground::open(PHONE);
    let examples = page.0.evaluate("EXAMPLES");
    let examples = examples.as_array().unwrap();
    assert!(examples.len() > 10);
    for (index, example) in examples.iter().enumerate() {
        page.click(&format!("#examples option:nth-child({})", index + 2));
        assert_eq!(page.texts("#lesson"), [example["lesson"].as_str().unwrap()]);
        let is_endless = example["verdicts"] == json!([]);
        page.await_text("#status", if is_endless { "Running for 1 s" } else { "Finished" });
        assert_eq!(json!(page.texts(".verdict")), example["verdicts"], "{example}");
        assert_eq!(page.texts(".note, .failure"), [""; 0], "{example}");
        assert_eq!(page.0.evaluate("document.documentElement.scrollWidth"), PHONE, "{example}");
    }
}
