use super::plain_desktop;
use crate::support::{Case, Skeleton, TestWindow, XServer};

const LOOK: &str = "create color c at 1201 702\nprintval c\nprintln\n\
                    if scan -50 -50 2000 2000 255 0 255\nleft .scanx .scany\n\
                    optionon scanorder up left\nif scan 1190 690 20 20 255 0 255\nleft .scanx .scany\n\
                    create screenshot s 0 0 300 300\nif scan s 0 255 0\nleft .scanx .scany\n";

pub fn finds_pixels(flags: &str, dpi: u32, backend: &str, capture: &str) {
    let server = XServer::start_with(&format!("{flags} -dpi {dpi}"));
    server.set_dpi(dpi);
    let window = TestWindow::open(&server, "target", (0, 0, 1280, 800));
    let (magenta, green) =
        if flags.contains("x16") { (0xf81f, 0x07e0) } else { (0xff00ff, 0x00ff00) };
    window.paint((1200, 700, 3, 4), magenta);
    window.paint((20, 30, 1, 1), green);
    Case::new(LOOK)
        .on(&server)
        .env("CLICKHOST_CAPTURE", capture)
        .run(&format!("--dialect run --backend {backend}"))
        .exits(0)
        .prints("255, 0, 255\n");
    window.receives(&[
        "down 1 1200 700",
        "up 1 1200 700",
        "down 1 1202 703",
        "up 1 1202 703",
        "down 1 20 30",
        "up 1 20 30",
    ]);
}

#[cfg(feature = "xcap")]
#[test]
fn the_portable_capture_serves_the_x11_back_end_too() {
    finds_pixels("-screen 0 1280x800x24", 144, "x11", "xcap");
}

#[test]
fn pixels_are_found_without_shared_memory_and_at_16_bits() {
    finds_pixels("-screen 0 1280x800x24 -extension MIT-SHM", 96, "x11", "x11");
    finds_pixels("-screen 0 1280x800x16", 96, "x11", "x11");
}

#[test]
fn a_pixel_wait_sees_the_change() {
    let (server, window) = plain_desktop();
    let case = Case::new("println .waiting\npause 5 6 10 200 30\nleft 7 8\n").on(&server);
    let mut running = case.start_script("--dialect run");
    running.until_printed("waiting");
    window.receives(&[]);
    window.paint((5, 6, 1, 1), 0x0ac81e);
    running.finish().exits(0).does(&["move 7 8", "click left"]);
}

#[test]
fn fifty_thousand_reads_leave_memory_and_descriptors_flat() {
    let server = XServer::start();
    let reads = |count: u32, then: &str| {
        format!(
            "for i 1 {count} 1\nset a colorat 5 5 1 1 1\nif == 0 % i 100\nset b scan 0 0 200 200 99 1 1\nend\nprintln .{then}\npause\n"
        )
    };
    let case = Case::new(reads(1000, "warm") + &reads(50_000, "done")).on(&server);
    let mut running = case.start_script("--dialect run");
    running.until_traced("ask", 1);
    let (memory, descriptors) = running.footprint();
    running.send("\n");
    running.until_traced("ask", 2);
    let (later_memory, later_descriptors) = running.footprint();
    assert!(
        later_memory < memory + 512 && later_descriptors == descriptors,
        "{memory} KiB became {later_memory}"
    );
    running.send("\n");
    running.finish().exits(0).prints("warm\ndone\n");
}

#[test]
fn a_wait_sees_every_change_of_its_pixel_with_or_without_damage_reports() {
    let scripts = [
        (
            "run",
            ":a\npause 5 5 255 255 255\nprintln .on\npausenot 5 5 255 255 255\nprintln .off\njump a\n",
        ),
        (
            "uopilot",
            "set linedelay 0\nwhile 5, 5 0\nend_while\nlog lit\nwhile_not 5, 5 0\nend_while\nlog dark\n",
        ),
    ];
    for ((dialect, script), flags) in
        scripts.into_iter().flat_map(|script| [(script, ""), (script, "-extension DAMAGE")])
    {
        let server = XServer::start_with(&format!("-screen 0 640x480x24 {flags}"));
        let window = TestWindow::open(&server, "target", (0, 0, 640, 480));
        let case = Case::new(script).on(&server);
        let mut running = case.start_script(&format!("--dialect {dialect}"));
        for round in 1..=8 {
            std::thread::sleep(std::time::Duration::from_millis(round as u64 * 7));
            window.paint((5, 5, 1, 1), if round % 2 == 1 { 0xff_ffff } else { 0 });
            running.until("it has seen the change", |running| {
                running.stdout().lines().count() == round
            });
        }
    }
}

#[test]
fn a_wait_with_no_deadline_sleeps_through_other_changes_and_wakes_at_its_own() {
    let (server, window) = plain_desktop();
    let code = "loop 5 5 getpixel drop 5 5 1 1 0ms never await_change drop '.' print again end";
    let case = Skeleton::calling(code).case().on(&server);
    let mut running = case.start_script("--plugin plugin.wasm");
    running.until_printed(".");
    running.until("it sleeps beside an animation", |running| {
        let before = running.stdout().len();
        for color in 0..30 {
            window.paint((6, 0, 50, 50), color);
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        running.stdout().len() == before
    });
    let before = running.stdout().len();
    window.paint((5, 5, 1, 1), 1);
    running.until("it wakes", |running| running.stdout().len() > before);
}
