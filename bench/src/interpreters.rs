//! Computing: each dialect against Lua, and against its own code built natively.

use std::time::Instant;

use anyhow::{Result, ensure};
use clickhost_sdk::{Dialect, testing::Trial};

use crate::{
    rig::{Rig, timed},
    table::{ROUNDS, against, medians, under},
};

const PASSES: u32 = 50_000_000;
const LUA_COUNT: &str = "local n = 0\nrepeat n = n + 1 until not (n < PASSES)\nprint(n)";

const MIXED_PASSES: u32 = 5_000_000;
const RUN_MIXED: &str = "create boolean odd false\nset sum 0\nfor i 1 PASSES 1\nset odd == 1 % i 2\nif and odd > % i 7 2\ncall add\n\
                         for j 1 3 1\nset sum % + * sum 3 j 10007\nend\nend\nprintval sum\nreturn\n:add\nset sum % + sum / i 3 10007\njumpback\n";
const LUA_MIXED: &str = "local sum = 0\nlocal function add(i) sum = (sum + i // 3) % 10007 end\nfor i = 1, PASSES do\nlocal odd = i % 2 == 1\n\
                         if odd and i % 7 > 2 then add(i) end\nfor j = 1, 3 do sum = (sum * 3 + j) % 10007 end\nend\nprint(sum)";

struct Workload {
    name: &'static str,
    script: &'static str,
    lua: &'static str,
    passes: u32,
    most_of_lua: Option<f64>,
}

pub fn loops(rig: &Rig) -> Result<()> {
    let counting = |name, script, most| Workload {
        name,
        script,
        lua: LUA_COUNT,
        passes: PASSES,
        most_of_lua: Some(most),
    };
    let lua = compare::<clickhost_run::Run>(
        rig,
        &counting("Run counting loop", ":a\n+= n 1\nif < n PASSES\njump a\nprintval n\n", 0.8),
    )?;
    let [pass, error] = medians(ROUNDS, || {
        let (seconds, passes) = rig.script(
            "--dialect run",
            "create timer t 0\n:a\n+= n 1\nif < t 500\njump a\nprintval n\n",
        )?;
        Ok([seconds / passes.parse::<f64>()?, (seconds - 0.5).abs()])
    })?;
    against("Run loop on a timer, a pass", pass, ("Lua counting", lua), Some(2.0));
    under("that timer's error", error, 1e-3);
    let mixed = Workload {
        name: "Run mixed workload",
        script: RUN_MIXED,
        lua: LUA_MIXED,
        passes: MIXED_PASSES,
        most_of_lua: None,
    };
    compare::<clickhost_run::Run>(rig, &mixed)?;
    compare::<clickhost_clicker::Clicker>(
        rig,
        &counting(
            "Clicker counting loop",
            "var n = -1\nlabel a\nvar n = n + 1\njump a PASSES\nprintvar n\n",
            3.0,
        ),
    )?;
    let uopilot = "set linedelay 0\nset #n 0\nwhile #n < PASSES\nset #n #n + 1\nend_while\nlog #n\nend_script\n";
    compare::<clickhost_uopilot::UoPilot>(rig, &counting("UOPilot counting loop", uopilot, 3.0))?;
    compare::<clickhost_clicklang::Clicklang>(
        rig,
        &counting("clicklang counting loop", "while n<PASSES 1\nsetadd n n 1\nlog n\nquit\n", 3.0),
    )
    .map(drop)
}

/// Returns Lua's time for a pass. All three runs must print the same number.
fn compare<D: Dialect>(rig: &Rig, work: &Workload) -> Result<f64> {
    let [script, lua_script] =
        [work.script, work.lua].map(|text| text.replace("PASSES", &work.passes.to_string()));
    let [sandboxed, native, lua] = medians(ROUNDS, || {
        let (sandboxed, output) =
            rig.script(&format!("--dialect {}", D::describe().name), &script)?;
        let start = Instant::now();
        let run = Trial::new(&script).timeout_ms(3_600_000).run_without_swaps::<D>();
        let native = start.elapsed().as_secs_f64();
        let (lua, answer) = timed(rig.command("lua5.4").args(["-e", &lua_script]))?;
        ensure!(
            output.contains(answer.trim()) && run.output == output,
            "{}: Lua printed {answer}, and clickhost {output}",
            work.name
        );
        Ok([sandboxed, native, lua].map(|seconds| seconds / f64::from(work.passes)))
    })?;
    against(&format!("{}, a pass", work.name), sandboxed, ("Lua", lua), work.most_of_lua);
    if work.passes == MIXED_PASSES {
        against("the same", sandboxed, ("native", native), None);
    }
    Ok(lua)
}
