//! Starting programs.

use crate::support::{Case, Done, XServer, eventually};

/// Through variables, since a script's own quotes cannot hold a quote.
fn exec(case: &Case, program: &str, arguments: &[&str]) -> Done {
    let (mut script, mut line) = (String::new(), format!("exec {program}"));
    for (index, argument) in arguments.iter().enumerate() {
        script += &format!("set $word{index} {argument}\n");
        line += &format!(" $word{index}");
    }
    case.write("script.txt", format!("{script}{line}\nend_script\n"));
    case.run(&format!("--dialect uopilot --set linedelay=0 --allow exec={program}"))
}

fn arrive_intact(case: &Case, program: &str, arguments: &[&str]) {
    exec(case, program, arguments).exits(0);
    eventually("the program ran", || case.path("arguments.txt").exists());
    assert_eq!(Vec::from_iter(case.read("arguments.txt").lines()), arguments);
    assert!(!case.path("escaped.txt").exists());
}

#[test]
fn arguments_reach_a_program_as_they_are() {
    let arguments = ["two words", "a\"b", r"a b\", "&echo>escaped.txt", "%OS%", "*", "é"];
    arrive_intact(&XServer::take().case(""), "arguments.exe", &arguments);
}

#[test]
fn arguments_of_a_batch_file_are_no_commands() {
    let server = XServer::take();
    let case = server.case("").file("pass.bat", "@arguments.exe %*\r\n");
    for (program, argument) in
        [("pass.bat", "x\"&echo>escaped.txt"), ("PASS.BAT.", "%OS%"), ("pass.bat", "!OS!")]
    {
        exec(&case, &format!(r".\{program}"), &[argument])
            .says("a batch file cannot safely be given");
    }
    arrive_intact(&case, r".\pass.bat", &["two words", "&echo>escaped.txt", "a|b", "(c)<d"]);
}

#[test]
fn a_refusal_quotes_its_flag_for_windows_shells() {
    let done = XServer::take().case("exec \"C:\\My Tools\\a.exe\"\n").run("--dialect uopilot");
    done.exits(3).says(r#"--allow "exec=C:\My Tools\a.exe""#);
}
