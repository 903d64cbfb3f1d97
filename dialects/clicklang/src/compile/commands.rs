//! The commands, and what each line of a mod says.

use super::{
    operands::{Condition, Mistake, Operands},
    symbols::Symbols,
};
use crate::{
    VERSION, number,
    program::{Action, Instruction, Placement, Text, game},
};

/// Every command and what follows it.
pub const COMMANDS: &[(&str, &str)] = &[
    ("[Update]", ""),
    ("addimage", "X Y Z WIDTH HEIGHT ROTATION FILE"),
    ("addmodel", "X Y Z WIDTH HEIGHT LENGTH RED GREEN BLUE ALPHA FILE"),
    ("addobject", "X Y Z WIDTH HEIGHT LENGTH RED GREEN BLUE ALPHA"),
    ("clearobjects", ""),
    ("func", "FILE"),
    ("goto", "LINE"),
    ("if", "CONDITION LINES"),
    ("ifnot", "CONDITION LINES"),
    ("loadvar", "VARIABLE NAME [DEFAULT]"),
    ("log", "[VALUE or TEXT]"),
    ("movecamera", "X Y Z ROTATION_Y ROTATION_Z"),
    ("playsound", "FILE"),
    ("quit", ""),
    ("savevar", "VALUE NAME"),
    ("set", "VARIABLE VALUE"),
    ("setabs", "VARIABLE VALUE"),
    ("setadd", "VARIABLE VALUE VALUE"),
    ("setblue", "VALUE"),
    ("setclicks", "VALUE"),
    ("setcos", "VARIABLE VALUE"),
    ("setdiv", "VARIABLE VALUE VALUE"),
    ("setgoal", "VALUE"),
    ("setgreen", "VALUE"),
    ("setinterval", "VALUE"),
    ("setmulti", "VARIABLE VALUE VALUE"),
    ("setran", "VARIABLE MIN MAX"),
    ("setred", "VALUE"),
    ("setsin", "VARIABLE VALUE"),
    ("setsub", "VARIABLE VALUE VALUE"),
    ("settext", "[VALUE or TEXT]"),
    ("showmenu", ""),
    ("string.append", "TEXT"),
    ("string.appendlinebreak", ""),
    ("string.appendnumber", "VALUE"),
    ("string.appendspace", ""),
    ("string.appendversion", ""),
    ("string.clear", ""),
    ("switchperspective", ""),
    ("while", "CONDITION LINES"),
    ("win", ""),
];

pub enum Statement<'a> {
    Compute(Instruction),
    Act(Action),
    Block(Block),
    Goto(f64),
    Func(&'a str),
    Update,
}

/// An `if`, `ifnot` or `while`.
#[derive(Clone, Copy)]
pub struct Block {
    pub condition: Condition,
    /// The value of the condition for which the lines run.
    pub runs_when: bool,
    pub repeats: bool,
    pub lines: u32,
}

pub struct Parsed<'a> {
    pub statement: Statement<'a>,
    /// The column of the first operand.
    pub column: u32,
    /// The column of words that the command has no use for.
    pub surplus: Option<u32>,
}

/// Reads a line, or gives `None` for a comment.
pub fn parse_line<'a>(line: &'a str, symbols: &mut Symbols) -> Option<Result<Parsed<'a>, Mistake>> {
    let first = line.split_whitespace().next()?;
    let (name, usage) = COMMANDS[COMMANDS.binary_search_by_key(&first, |(name, _)| name).ok()?];
    let mut operands = Operands::new(line, symbols);
    operands.word("a command").ok()?;
    let column = operands.column();
    Some(match parse_command(name, &mut operands) {
        Ok(statement) => {
            let surplus = has_more(&operands).then(|| operands.column());
            Ok(Parsed { statement, column, surplus })
        }
        Err(mistake) if mistake.help.is_empty() => {
            Err(Mistake { help: format!("write `{name} {usage}`"), ..mistake })
        }
        Err(mistake) => Err(mistake),
    })
}

/// Whether the line goes on with anything but a remark.
fn has_more(operands: &Operands) -> bool {
    operands.peek().is_some_and(|word| !word.starts_with("//"))
}

fn parse_command<'a>(name: &str, line: &mut Operands<'a, '_>) -> Result<Statement<'a>, Mistake> {
    Ok(Statement::Compute(match name {
        "set" => Instruction::Copy(line.target()?, line.value()?),
        "setclicks" => Instruction::Copy(game::CLICKS, line.value()?),
        "setinterval" => Instruction::Copy(game::INTERVAL, line.value()?),
        "setgoal" => Instruction::Copy(game::GOAL, line.value()?),
        "setadd" => Instruction::Add(line.target()?, line.value()?, line.value()?),
        "setsub" => Instruction::Subtract(line.target()?, line.value()?, line.value()?),
        "setmulti" => Instruction::Multiply(line.target()?, line.value()?, line.value()?),
        "setdiv" => Instruction::Divide(line.target()?, line.value()?, line.value()?),
        "setsin" => Instruction::Sine(line.target()?, line.value()?),
        "setcos" => Instruction::Cosine(line.target()?, line.value()?),
        "setabs" => Instruction::Absolute(line.target()?, line.value()?),
        "if" | "ifnot" | "while" => {
            return Ok(Statement::Block(Block {
                condition: line.condition()?,
                runs_when: name != "ifnot",
                repeats: name == "while",
                lines: line.line_count()?,
            }));
        }
        "goto" => {
            let literal = line.peek().and_then(number::parse);
            let slot = line.value()?;
            return Ok(literal.map_or(Statement::Act(Action::GotoLineIn(slot)), Statement::Goto));
        }
        "func" => return line.file().map(Statement::Func),
        "[Update]" => return Ok(Statement::Update),
        _ => return parse_action(name, line).map(Statement::Act),
    }))
}

fn parse_action(name: &str, line: &mut Operands) -> Result<Action, Mistake> {
    let append = |text: &str| Action::Append(Text::Literal(text.into()));
    Ok(match name {
        "win" => Action::Win,
        "quit" => Action::Quit,
        "setran" => Action::Random { target: line.target()?, bounds: line.values()? },
        "setred" => Action::Background { channel: 0, value: line.value()? },
        "setgreen" => Action::Background { channel: 1, value: line.value()? },
        "setblue" => Action::Background { channel: 2, value: line.value()? },
        "string.clear" => Action::ClearString,
        "string.append" => Action::Append(line.literal()?),
        "string.appendnumber" => Action::Append(Text::Number(line.value()?)),
        "string.appendversion" => append(VERSION),
        "string.appendspace" => append(" "),
        "string.appendlinebreak" => append("\n"),
        "settext" => Action::SetText(line.text()?),
        "log" => Action::Log(line.text()?),
        "switchperspective" => Action::SwitchPerspective,
        "movecamera" => Action::MoveCamera(line.values()?),
        "addobject" => Action::Add(Box::new(Placement::Box {
            position: line.values()?,
            size: line.values()?,
            color: line.values()?,
        })),
        "addimage" => Action::Add(Box::new(Placement::Picture {
            position: line.values()?,
            size: line.values()?,
            rotation: line.value()?,
            file: line.file()?.into(),
        })),
        "addmodel" => Action::Add(Box::new(Placement::Model {
            position: line.values()?,
            size: line.values()?,
            color: line.values()?,
            file: line.file()?.into(),
        })),
        "clearobjects" => Action::ClearObjects,
        "playsound" => Action::PlaySound(line.file()?.into()),
        "showmenu" => Action::ShowMenu,
        "savevar" => Action::Save { value: line.value()?, key: line.word("a name")?.text.into() },
        "loadvar" => Action::Load {
            target: line.target()?,
            key: line.word("a name")?.text.into(),
            default: if has_more(line) { line.value()? } else { line.symbols.constant(0.0) },
        },
        _ => unreachable!("`{name}` is in the table of commands"),
    })
}

#[test]
fn the_table_is_sorted_and_every_command_in_it_parses() {
    assert!(COMMANDS.is_sorted());
    for (name, _) in COMMANDS {
        assert!(parse_line(name, &mut Symbols::new()).is_some(), "{name}");
    }
}
