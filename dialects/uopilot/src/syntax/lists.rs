//! From tokens to postfix code: all the parameters of a form.

use super::{
    Form, Kind, MOST_TOKENS, Options, Parser, Token, fault::Problem, is_remark, parser::Parsed,
    time::unit,
};
use crate::{
    code::{Code, Operator},
    version::Version,
};

const PLUS: Kind = Kind::Arithmetic(Operator::Add);

impl<'a> Parser<'a, '_> {
    /// Appends the code for the next parameters, and gives how many values it leaves.
    pub fn parse(&mut self, form: Form) -> Parsed<'a, usize> {
        if self.tokens.len() > MOST_TOKENS {
            return Err(self.fault(Problem::TooLong));
        }
        self.form = form;
        let mut count = 1;
        match form {
            Form::Number => self.sum(false)?,
            Form::OnlyNumber => self.sum(true)?,
            Form::Duration => self.duration()?,
            Form::List { least, most, keyword } => count = self.list(least, most, keyword)?,
            Form::Only { least, most } => count = self.list(least, most, None)?,
            Form::Pointer { is_wheel: false, .. } if self.version == Version::One => {
                count = self.list(2, 4, Some("abs"))?;
            }
            Form::Pointer { is_wheel, has_modifiers } => {
                count = self.pointer(if is_wheel { 5 } else { 7 }, has_modifiers)?
            }
            Form::Reals { is_single, has_decimal_comma } => {
                self.decimal_signs = if has_decimal_comma { b".," } else { b"." };
                count = self.reals(is_single)?;
            }
            Form::Colors => count = self.colors()?,
            Form::Condition => self.condition()?,
        }
        let Some(next) = self.peek() else { return Ok(count) };
        if next.kind == Kind::Close
            || matches!(form, Form::OnlyNumber | Form::Only { .. } | Form::Reals { .. })
        {
            Err(self.fault(Problem::Leftover))
        } else if self.version == Version::Two
            && form.has_options()
            && !is_remark(&self.text[next.start..])
        {
            Err(self.fault(Problem::NoOption))
        } else {
            Ok(count)
        }
    }

    pub(super) fn list(&mut self, least: u8, most: u8, keyword: Option<&str>) -> Parsed<'a, usize> {
        for _ in 0..least {
            self.sum(true)?;
        }
        let mut count = least;
        loop {
            if self.take(|token| keyword.is_some_and(|keyword| token.is_word(keyword))) {
                self.code.push(Code::Options(Options::KEYWORD));
            }
            if count == most || !self.optional_number()? {
                return Ok(count.into());
            }
            count += 1;
        }
    }

    fn optional_number(&mut self) -> Parsed<'a, bool> {
        let is_variable = self.peek().is_some_and(|next| matches!(next.kind, Kind::Variable(_)));
        match self.attempt(|parser| parser.sum(true)) {
            Err(fault) if is_variable || fault.is_final() => Err(fault),
            outcome => Ok(outcome.is_ok()),
        }
    }

    fn pointer(&mut self, most: u8, has_modifiers: bool) -> Parsed<'a, usize> {
        self.sum(true)?;
        // `10 20 +3 +3` is a point and its offsets, while `#x +3 #y +3` is two sums.
        let is_sign = |pair: &[Token]| pair[0].kind == PLUS && pair[0].spaced && !pair[1].spaced;
        let rest = &self.tokens[self.position..];
        self.plus_separates = rest.windows(4).any(|four| is_sign(four) && is_sign(&four[2..]));
        self.sum(true)?;
        let mut count = 2;
        loop {
            while let Ok(option) = self.attempt(|parser| parser.option(has_modifiers)) {
                self.code.push(Code::Options(option));
            }
            if count == most || !self.optional_number()? {
                return Ok(count.into());
            }
            count += 1;
        }
    }

    fn option(&mut self, has_modifiers: bool) -> Parsed<'a, Options> {
        let no_option = self.fault(Problem::NoOption);
        match self.word() {
            word if word.eq_ignore_ascii_case("abs") => Ok(Options::KEYWORD),
            word if word.eq_ignore_ascii_case("nooffset") => Ok(Options::NO_OFFSET),
            word => Options::modifiers(word).filter(|_| has_modifiers).ok_or(no_option),
        }
    }

    fn reals(&mut self, is_single: bool) -> Parsed<'a, usize> {
        let mut count = 0;
        while self.peek().is_some() {
            self.sum(!is_single)?;
            count += 1;
        }
        Ok(count)
    }

    fn colors(&mut self) -> Parsed<'a, usize> {
        let (mut count, mut follows_channel) = (0, false);
        while count == 0 || self.peek().is_some() {
            let is_joined = follows_channel && self.take(|token| token.kind == PLUS);
            let channel = (1..).zip(["r", "g", "b"]).find(|(_, name)| {
                matches!(&self.tokens[self.position..], [first, second, ..]
                    if first.is_word(name) && second.kind == Kind::Open)
            });
            follows_channel = channel.is_some();
            match channel {
                Some((channel, _)) => {
                    self.position += 1;
                    self.code.push(Code::Constant(if is_joined { channel + 3 } else { channel }));
                    self.bracketed(Kind::Close, Self::range)?;
                }
                None if is_joined => return Err(self.fault(Problem::Leftover)),
                None => {
                    self.code.push(Code::Constant(0));
                    self.range()?;
                }
            }
            count += 3;
        }
        Ok(count)
    }

    fn range(&mut self) -> Parsed<'a> {
        self.operand()?;
        if self.take(|token| token.kind == Kind::Arithmetic(Operator::Subtract)) {
            return self.operand();
        }
        self.code.push(Code::Duplicate);
        Ok(())
    }

    fn duration(&mut self) -> Parsed<'a> {
        self.sum(false)?;
        if let Some(factor) = self.peek().and_then(|token| unit(token.text)) {
            self.position += 1;
            self.code.extend([Code::Constant(factor), Code::Apply(Operator::Multiply)]);
        }
        Ok(())
    }
}
