//! From tokens to postfix code: conditions.

use std::ops::Range;

use super::{Fault, Kind, Parser, Reserved, Token, fault::Problem, fold, parser::Parsed};
use crate::{
    code::{Code, Comparison, Operator},
    version::Version,
};

impl<'a> Parser<'a, '_> {
    /// Tests joined by `and`, `or` and `xor`, which have no precedence.
    pub(super) fn condition(&mut self) -> Parsed<'a> {
        self.test()?;
        while let Some(Kind::Logic(operator)) = self.peek().map(|token| token.kind) {
            self.position += 1;
            self.test()?;
            self.code.push(Code::Apply(operator));
        }
        Ok(())
    }

    fn test(&mut self) -> Parsed<'a> {
        let end = self.next_outside_brackets(|kind| matches!(kind, Kind::Logic(_)));
        self.up_to(end, |parser| {
            if matches!(&parser.tokens[parser.position..], [first, second, ..]
                if first.is_word("not") && !matches!(second.kind, Kind::Comparison(_)))
            {
                return Err(parser.fault(Problem::Negation));
            }
            let sign = parser.next_outside_brackets(|kind| matches!(kind, Kind::Comparison(_)));
            match parser.tokens.get(sign).map(|token| token.kind) {
                Some(Kind::Comparison(comparison)) => parser.comparison(sign, comparison),
                _ => parser.test_without_sign(),
            }
        })
    }

    /// Reads the tokens before `end` as if there were no others, and then moves past them all.
    fn up_to<T>(&mut self, end: usize, read: impl FnOnce(&mut Self) -> T) -> T {
        let all = self.tokens;
        self.tokens = &all[..end];
        let result = read(self);
        (self.tokens, self.position) = (all, end);
        result
    }

    fn test_without_sign(&mut self) -> Parsed<'a> {
        let no_condition = self.fault(Problem::NoCondition);
        match self.attempt(|parser| parser.numeric_test(no_condition)) {
            Ok(()) => Ok(()),
            Err(_) if self.peek().is_some_and(|token| token.kind == Kind::Open) => {
                self.bracketed(Kind::Close, Self::condition)
            }
            Err(fault) if fault.token.is_none_or(|token| token.kind == Kind::Word) => {
                Err(no_condition)
            }
            Err(fault) => Err(fault),
        }
    }

    /// A pixel and its colour or range, or a lone number, which holds unless it is 0.
    fn numeric_test(&mut self, no_condition: Fault<'a>) -> Parsed<'a> {
        match self.list(1, 4, None)? {
            1 if self.peek().is_none() => {
                self.code.extend([Code::Constant(0), Code::Compare(Comparison::UNEQUAL)]);
            }
            count @ (3 | 4) => {
                let absolute = self.take(|token| token.is_word("abs"));
                let is_number =
                    |token: Token| matches!(token.kind, Kind::Integer(_) | Kind::Variable(_));
                if self.version == Version::Two && self.peek().is_some_and(is_number) {
                    return Err(self.fault(Problem::Leftover));
                }
                self.code.extend((count == 3).then_some(Code::Duplicate));
                self.code.push(Code::Pixel { absolute });
            }
            _ => return Err(no_condition),
        }
        Ok(())
    }

    fn comparison(&mut self, sign: usize, comparison: Comparison) -> Parsed<'a> {
        let (left, right) = (self.position..sign, sign + 1..self.tokens.len());
        let may_end = self.names.is_none() && comparison.is_equality();
        if left.is_empty() || (right.is_empty() && !may_end) {
            return Err(Fault { problem: Problem::MissingSide, token: Some(self.tokens[sign]) });
        }
        if let Some(second) = self.tokens.get(right.start)
            && matches!(second.kind, Kind::Comparison(_))
        {
            return Err(Fault { problem: Problem::Leftover, token: Some(*second) });
        }
        let length = self.code.len();
        self.decimal_signs = if self.version == Version::Two { b".," } else { b"" };
        let left_is_number = self.up_to(sign, |parser| parser.numeric_side(false));
        self.position = right.start;
        let right_is_number = self.numeric_side(true);
        self.decimal_signs = b"";
        let is_search = matches!(comparison, Comparison::CONTAINS | Comparison::CONTAINED);
        if left_is_number? & right_is_number? && !is_search {
            self.code.push(Code::Compare(comparison));
            return Ok(());
        }
        self.code.truncate(length);
        self.code.push(match self.names {
            Some(_) => Code::Textual,
            None => Code::Constant(self.compare_text(left, comparison, right).into()),
        });
        Ok(())
    }

    /// Reads one side of a comparison. False means that it is text.
    fn numeric_side(&mut self, comment_may_follow: bool) -> Parsed<'a, bool> {
        let side = &self.tokens[self.position..];
        let Err(fault) = self.sum(false) else {
            return Ok(self.peek().is_none_or(|next| comment_may_follow && next.spaced));
        };
        let is_error = match fault.token.map(|token| token.kind) {
            Some(Kind::Variable(_)) => {
                side.iter().any(|token| matches!(token.kind, Kind::Arithmetic(_)))
            }
            Some(Kind::Reserved(Reserved::Game(_), _)) => true,
            _ => fault.is_final() || fault.problem == Problem::Unclosed,
        };
        if is_error { Err(fault) } else { Ok(false) }
    }

    fn compare_text(
        &self,
        left: Range<usize>,
        comparison: Comparison,
        mut right: Range<usize>,
    ) -> bool {
        let is_message = left.len() == 1 && self.tokens[left.start].kind == Kind::Message;
        let left = fold(self.written(left));
        if is_message && comparison.is_equality() {
            let part = fold(self.written(right));
            let found = if part.is_empty() { left.is_empty() } else { left.contains(&*part) };
            return found == (comparison == Comparison::EQUAL);
        }
        let has_minus =
            |first: &Token| first.kind == Kind::Arithmetic(Operator::Subtract) && !first.spaced;
        let search = match (comparison, self.version) {
            // Between texts, `<-` is one sign even if a word touches it.
            (Comparison::LESS, Version::Two)
                if self.tokens.get(right.start).is_some_and(has_minus) =>
            {
                right.start += 1;
                Comparison::CONTAINS
            }
            (Comparison::AT_MOST, Version::Two) => Comparison::CONTAINS,
            (Comparison::AT_LEAST, Version::Two) => Comparison::CONTAINED,
            _ => comparison,
        };
        match search {
            Comparison::CONTAINS => return left.contains(&*fold(self.written(right))),
            Comparison::CONTAINED => return fold(self.written(right)).contains(&*left),
            _ => {}
        }
        // One word is compared with one word, so that a comment can follow it.
        let starts_comment = |index: &usize| {
            let token = self.tokens[*index];
            token.kind == Kind::Word && self.text[..token.start].ends_with(char::is_whitespace)
        };
        let comment = if left.contains(char::is_whitespace) {
            None
        } else {
            right.clone().skip(1).find(starts_comment)
        };
        let right = fold(self.written(right.start..comment.unwrap_or(right.end)));
        comparison.accepts(left.cmp(&right))
    }

    fn written(&self, tokens: Range<usize>) -> &'a str {
        let tokens = &self.tokens[tokens];
        let ends = tokens.first().zip(tokens.last());
        ends.map_or("", |(first, last)| &self.text[first.start..last.end()])
    }
}
