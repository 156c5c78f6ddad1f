//! The playground's engine: one request in, replies out as they are found, both in JSON.
//! `page/engine.js` is the other side.

mod reply;
mod request;

use reply::Reply;
use request::Request;

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    /// Writes the whole request to `buffer`.
    fn read_request(buffer: *mut u8);
    fn post_reply(json: *const u8, length: usize);
}

/// Answers the request, which has `length` bytes.
///
/// # Safety
///
/// `read_request` must write no more than that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn run(length: usize) {
    std::panic::set_hook(Box::new(|panic| {
        post(&Reply::failure(format!("the engine has a fault: {panic}")));
    }));
    let mut json = vec![0; length];
    // SAFETY: the caller vouches for the length.
    unsafe { read_request(json.as_mut_ptr()) };
    let outcome = serde_json::from_slice::<Request>(&json)
        .map_err(|error| Reply::failure(format!("the request is malformed: {error}")))
        .and_then(|request| request.answer());
    if let Err(failure) = outcome {
        post(&failure);
    }
}

fn post(reply: &Reply) {
    let json = serde_json::to_vec(reply).expect("a reply is plain data");
    // SAFETY: the worker copies these bytes before it returns.
    unsafe { post_reply(json.as_ptr(), json.len()) };
}
