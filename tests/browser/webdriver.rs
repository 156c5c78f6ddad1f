//! Just enough of the WebDriver protocol to drive headless Chromium.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

const ELEMENT_KEY: &str = "element-6066-11e4-a52e-4f735466cecf";

/// A `chromedriver` of our own, with one window.
pub struct Browser {
    driver: Child,
    port: u16,
    /// The path that every request starts with.
    prefix: String,
    folder: tempfile::TempDir,
}

impl Browser {
    pub fn open(width: u32) -> Browser {
        let mut driver = Command::new("chromedriver");
        let driver =
            driver.arg("--port=0").stdout(Stdio::piped()).spawn().expect("chromedriver is on PATH");
        let mut browser = Browser {
            driver,
            port: 0,
            prefix: "/session".to_owned(),
            folder: tempfile::tempdir().unwrap(),
        };
        let lines = BufReader::new(browser.driver.stdout.as_mut().unwrap()).lines();
        let port = |line: String| {
            line.split_once("successfully on port ")?.1.trim_end_matches('.').parse().ok()
        };
        browser.port =
            lines.map_while(Result::ok).find_map(port).expect("chromedriver names its port");

        let profile =
            format!("--user-data-dir={}", browser.folder.path().join("profile").display());
        let mut arguments =
            vec!["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", &profile];
        arguments.extend([
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ]);
        // Chromium refuses to start as root with its sandbox on.
        #[cfg(unix)]
        arguments.extend(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
        let screen = json!({ "deviceMetrics": { "width": width, "height": 800, "touch": false } });
        let options =
            json!({ "goog:chromeOptions": { "args": arguments, "mobileEmulation": screen } });
        let started = browser.post("", json!({ "capabilities": { "alwaysMatch": options } }));
        browser.prefix += &format!("/{}", started["sessionId"].as_str().unwrap());
        browser
    }

    pub fn show(&self, page: &str) {
        let file = self.folder.path().join("page.html");
        std::fs::write(&file, page).unwrap();
        self.visit(&format!("file://{}", file.display()));
    }

    pub fn visit(&self, url: &str) {
        self.post("/url", json!({ "url": url }));
    }

    /// The value of a JavaScript expression in the page.
    pub fn evaluate(&self, expression: &str) -> Value {
        self.post("/execute/sync", json!({ "script": format!("return {expression}"), "args": [] }))
    }

    /// The elements that match a CSS selector and are displayed.
    pub fn find(&self, selector: &str) -> Vec<Element<'_>> {
        let mut found = self.find_all(selector);
        found.retain(|element| element.get("displayed") == true);
        found
    }

    /// Those that are transparent or hidden too.
    pub fn find_all(&self, selector: &str) -> Vec<Element<'_>> {
        let found = self.post("/elements", json!({ "using": "css selector", "value": selector }));
        let element = |id: &Value| Element {
            browser: self,
            path: format!("/element/{}", id[ELEMENT_KEY].as_str().unwrap()),
        };
        found.as_array().unwrap().iter().map(element).collect()
    }

    fn post(&self, path: &str, body: Value) -> Value {
        self.request("POST", path, &body.to_string()).unwrap()
    }

    fn request(
        &self,
        method: &str,
        path: &str,
        body: &str,
    ) -> Result<Value, Box<dyn std::error::Error>> {
        let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, self.port))?;
        stream.set_read_timeout(Some(Duration::from_secs(120)))?;
        let head = format!(
            "{method} {}{path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {}",
            self.prefix,
            body.len()
        );
        stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes())?;
        let mut reply = BufReader::new(stream);
        let head: Vec<String> = (&mut reply)
            .lines()
            .map_while(Result::ok)
            .take_while(|line| !line.is_empty())
            .collect();
        let length = head.iter().find_map(|line| {
            line.to_lowercase().strip_prefix("content-length:")?.trim().parse().ok()
        });
        let content: Value = serde_json::from_reader(reply.take(length.ok_or("no reply")?))?;
        if head[0].contains(" 200 ") {
            Ok(content["value"].clone())
        } else {
            Err(content.to_string().into())
        }
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Closing the window is what ends Chromium's own processes.
        let _ = self.request("DELETE", "", "");
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}

pub struct Element<'a> {
    browser: &'a Browser,
    path: String,
}

impl Element<'_> {
    /// `text`, `rect`, `css/fill`, `property/textContent` and so on.
    pub fn get(&self, what: &str) -> Value {
        self.browser.request("GET", &format!("{}/{what}", self.path), "").unwrap()
    }

    pub fn click(&self) {
        self.browser.post(&format!("{}/click", self.path), json!({}));
    }

    pub fn clear(&self) {
        self.browser.post(&format!("{}/clear", self.path), json!({}));
    }

    pub fn type_keys(&self, keys: &str) {
        self.browser.post(&format!("{}/value", self.path), json!({ "text": keys }));
    }
}
