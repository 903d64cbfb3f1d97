//! Files as people save them give the same result as clean ones.

use encoding_rs::{WINDOWS_1251, WINDOWS_1252};

use crate::support::{BINARY, Case};

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let wide = |mark: &str, order: fn(u16) -> [u8; 2]| {
        format!("{mark}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(order).collect()
    };
    let page = if text.contains('é') { WINDOWS_1252 } else { WINDOWS_1251 };
    vec![
        text.into(),
        format!("\u{feff}{text}").into(),
        wide("\u{feff}", u16::to_le_bytes),
        wide("\u{feff}", u16::to_be_bytes),
        wide("", u16::to_le_bytes),
        page.encode(text).0.into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        format!("\u{a0}{}", text.replace('\n', " \t\n\n\u{a0}")).into(),
    ]
}

#[test]
fn scripts_and_sub_scripts() {
    for word in ["привет", "café"] {
        for form in saved_forms(&format!("log {word}\nmove\u{a0}1\u{a0}2\nend_script\n")) {
            Case::new(&form).dry_run("").exits(0).prints(&format!("{word}\n")).does(&["move 1 2"]);
            let starter = Case::new("start_script 1\nend_script\n").file("part.txt", &form);
            starter
                .dry_run("--dialect uopilot --set script.1=part.txt")
                .exits(0)
                .prints(&format!("{word}\n"));
        }
    }
}

#[test]
fn scenarios_and_feeds() {
    let case = Case::new("log name hits\nend_script\n");
    for form in saved_forms(
        "{\"t\":0,\"pointer\":[1.0,2.0],\"feed\":{\"hits\":5}}\n{\"t\":0,\"feed\":{\"name\":\"Жора\"}}\n",
    ) {
        case.write("scenario", form);
        case.dry_run("--dialect uopilot --scenario scenario").exits(0).prints("Жора 5\n");
    }
    for form in saved_forms("{\"hits\":5.0}\n{\"name\":\"Жора\"}\n") {
        case.write("feed", &form);
        assert!(
            !case
                .dry_run("--dialect uopilot --feed feed")
                .exits(0)
                .prints("Жора 5\n")
                .stderr
                .contains("skipped")
        );
        let mut piped = case.start_script("--dry-run --dialect uopilot --feed -");
        piped.send(&form);
        assert!(!piped.finish().exits(0).prints("Жора 5\n").stderr.contains("skipped"));
    }
}

#[test]
fn a_guessed_code_page_is_named_and_can_be_overridden() {
    let case = Case::new(b"println .\xe4\xe0\n");
    case.dry_run("--dialect run").prints("да\n").says("windows-1251");
    case.dry_run("--dialect run --encoding cp1252").prints("äà\n");
    case.dry_run("--dialect run --encoding utf-8").exits(2).says("script.txt:1");
}

#[test]
fn so_is_that_of_a_sub_script_a_scenario_and_a_feed() {
    let case = Case::new("start_script 1\nend_script\n")
        .file("part.txt", b"log \xe4\xe0 name lastmsg\nend_script\n")
        .file("scenario", b"{\"t\":0,\"feed\":{\"name\":\"\xe4\xe0\"}}")
        .file("feed", b"{\"lastmsg\":\"\xe4\xe0\"}");
    let flags = "--dialect uopilot --set script.1=part.txt --scenario scenario --feed feed";
    case.dry_run(flags)
        .prints("да да да\n")
        .says("part.txt as windows-1251")
        .says("scenario as windows-1251")
        .says("feed as windows-1251");
    case.write("feed", "{\"lastmsg\":\"да\"}");
    assert_eq!(case.dry_run(&format!("{flags} --encoding cp1252")).prints("äà äà да\n").stderr, "");
}

#[test]
fn text_keeps_its_no_break_spaces() {
    Case::new("type\u{a0}.a\u{a0}b \n").dry_run("--dialect run").does(&["text a\u{a0}b "]);
}

#[test]
fn odd_folders_and_windows_habits_in_names() {
    let main = ".Мои скрипты (1)/it's [new] #2.txt";
    let case = Case::empty()
        .file(main, "run LIB\\Часть\n")
        .file(".Мои скрипты (1)/lib/часть.TXT", "println .found\n");
    case.spawn(case.command(BINARY).args(["run", "--dry-run", "--dialect", "run", main]))
        .finish()
        .exits(0)
        .prints("found\n");
}

const SENTENCES: [(&str, &str); 12] = [
    ("GBK", "等待游戏窗口出现，然后点击开始按钮"),
    ("Big5", "等待遊戲視窗出現，然後點擊開始按鈕"),
    ("Shift_JIS", "ゲームの画面が表示されたらボタンを押します"),
    ("EUC-KR", "게임 창이 나타나면 시작 버튼을 누릅니다"),
    ("windows-874", "รอให้หน้าต่างเกมปรากฏขึ้น แล้วคลิกปุ่มเริ่มต้นเพื่อเล่นเกม"),
    ("windows-1250", "Zażółć gęślą jaźń, później kliknąć środkowy przycisk i zakończyć pętlę"),
    ("windows-1253", "Περιμένετε να εμφανιστεί το παράθυρο του παιχνιδιού και πατήστε το κουμπί"),
    ("windows-1254", "Oyun açıldığında başlat düğmesine tıklayın, işlem bittiğinde çıkış yapın"),
    ("windows-1255", "המתן עד שחלון המשחק יופיע ולאחר מכן לחץ על כפתור ההתחלה"),
    ("windows-1256", "انتظر حتى تظهر نافذة اللعبة ثم اضغط على زر البدء"),
    (
        "windows-1257",
        "Palaukite, kol žaidimo langas atsidarys, įveskite slaptažodį, pažymėkite užduočių sąrašą ir išjunkite ryšį",
    ),
    (
        "windows-1258",
        "Đơ\u{323}i cư\u{309}a sô\u{309} tro\u{300} chơi xuâ\u{301}t hiê\u{323}n rô\u{300}i nhâ\u{301}n nu\u{301}t bă\u{301}t đâ\u{300}u",
    ),
];

fn saved_in(page: &str, text: &str) -> Vec<u8> {
    let (bytes, _, is_lossy) =
        encoding_rs::Encoding::for_label(page.as_bytes()).unwrap().encode(text);
    assert!(!is_lossy, "{page}");
    bytes.into()
}

#[test]
fn a_sentence_is_enough_to_detect_any_common_code_page() {
    for (page, sentence) in SENTENCES {
        let case = Case::new(saved_in(page, &format!("println .{sentence}\n")));
        case.dry_run("--dialect run")
            .exits(0)
            .prints(&format!("{sentence}\n"))
            .says(&format!("as {page};"));
    }
}

#[test]
fn so_it_is_in_a_scenario_and_a_feed() {
    let (page, sentence) = SENTENCES[2];
    let case = Case::new("log lastmsg\nend_script\n")
        .file(
            "scenario",
            saved_in(page, &format!(r#"{{"t":0,"feed":{{"lastmsg":"{sentence}"}}}}"#)),
        )
        .file("feed", saved_in(page, &format!(r#"{{"lastmsg":"{sentence}"}}"#)));
    for flag in ["--scenario scenario", "--feed feed"] {
        case.dry_run(&format!("--dialect uopilot {flag}"))
            .exits(0)
            .prints(&format!("{sentence}\n"));
    }
}

#[test]
fn a_word_or_two_are_refused_as_ambiguous() {
    for (page, word) in
        [("GBK", "你好"), ("Shift_JIS", "開始"), ("EUC-KR", "시작"), ("windows-1250", "cześć")]
    {
        let case = Case::new(saved_in(page, &format!("left 1 1\nprintln .{word}\n")));
        case.dry_run("--dialect run")
            .exits(2)
            .says("script.txt:2")
            .says("ambiguous")
            .says("--encoding");
        case.dry_run(&format!("--dialect run --encoding {page}")).prints(&format!("{word}\n"));
    }
}
