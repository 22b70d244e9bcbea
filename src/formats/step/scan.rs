//! One pass over a file that checks its syntax and finds its instances and their references.

use super::index::{Index, Instance};
use super::keyword::full_name;
use super::kind::{Kind, is_spline};
use super::lexer::{Lexer, Token, normalise, number_after};
use crate::formats::bytes::{WORK_PER_BYTE, find, is_line_break, line_at, mark_length};
use crate::formats::text::quote;
use crate::model::{EntityId, MAX_NESTING};
use crate::{Context, Error, Result};

const OPENING: &[u8] = b"ISO-10303-21";
const CLOSING: &[u8] = b"END-ISO-10303-21";
const SIGNATURE: &[u8] = b"SIGNATURE";

/// Whether `bytes` start as a STEP file does.
pub(crate) fn recognise(bytes: &[u8]) -> bool {
    let mut lexer = Lexer::new(bytes, 0);
    lexer.next() == Token::Word && normalise(lexer.text()).starts_with(OPENING)
}

/// The index, and the numbers to which the instances refer, one after the other.
pub(super) fn scan(bytes: &[u8], cx: &Context) -> Result<(Index, Vec<u64>)> {
    let lexer = Lexer::new(bytes, mark_length(bytes));
    let mut scanner = Scanner { bytes, lexer, index: Index::default(), references: Vec::new(), current: None, cx };
    scanner.file()?;
    if let Some(node) = scanner.index.tabulate(cx)? {
        let instance = &scanner.index.instances[node];
        return Err(scanner.fault(instance.span().start, &format!("entity #{} is defined twice", instance.number)));
    }
    Ok((scanner.index, scanner.references))
}

struct Scanner<'a> {
    bytes: &'a [u8],
    lexer: Lexer<'a>,
    index: Index,
    references: Vec<u64>,
    /// The number and the start of the instance that is being read.
    current: Option<(u64, usize)>,
    cx: &'a Context,
}

impl Scanner<'_> {
    fn fault(&self, position: usize, message: &str) -> Error {
        let entity = self.current.map_or(String::new(), |(number, _)| format!("entity #{number}: "));
        Error::malformed(line_at(self.bytes, position), format!("{entity}{message}"))
    }

    /// A file that has its last line is not truncated. This names the comment or string that has swallowed that line.
    fn unclosed(&self) -> Option<String> {
        let rest = self.lexer.text();
        let what = match rest.first()? {
            b'/' => "comment",
            b'\'' => "string",
            b'"' | b'<' => "quoted value",
            _ => return None,
        };
        find(rest, CLOSING).filter(|_| self.lexer.end == self.bytes.len())?;
        Some(format!("the {what} that starts with {} is never closed", quote(rest)))
    }

    fn unexpected(&self, wanted: &str) -> Error {
        if let Some(message) = self.unclosed() {
            return self.fault(self.lexer.start, &message);
        }
        if self.lexer.end < self.bytes.len() {
            return self.fault(self.lexer.start, &format!("expected {wanted}, but found {}", quote(self.lexer.text())));
        }
        match (self.current, self.index.instances.last()) {
            (Some((_, start)), _) => self.fault(start, "the file is truncated within it"),
            (None, last) => {
                let place =
                    last.map_or("before its first entity".into(), |last| format!("after entity #{}", last.number));
                let message = format!("the file is truncated {place}: END-ISO-10303-21; is missing");
                self.fault(self.bytes.trim_ascii_end().len(), &message)
            }
        }
    }

    fn file(&mut self) -> Result<()> {
        let token = self.lexer.next();
        if !recognise(self.lexer.text()) {
            let line = self.bytes[self.lexer.start..].split(|&byte| is_line_break(byte)).next().unwrap_or_default();
            let message = format!("a STEP file starts with ISO-10303-21; but this one starts with {}", quote(line));
            return Err(self.fault(self.lexer.start, &self.unclosed().unwrap_or(message)));
        }
        self.skip_statement(token, false)?;
        let mut section = Vec::new();
        loop {
            let token = self.lexer.next();
            let word = self.lexer.text();
            if token == Token::Word && word[0] == b'#' {
                self.instance(section == b"REFERENCE")?;
                continue;
            }
            match &*normalise(word) {
                CLOSING => return self.ending(),
                OPENING => {
                    return Err(self.fault(self.lexer.start, "a second file starts here, before the first has ended"));
                }
                name @ (b"HEADER" | b"ANCHOR" | b"REFERENCE" | b"DATA" | b"ENDSEC") => section = name.into(),
                _ if section == b"DATA" || token == Token::End => return Err(self.unexpected("an entity or ENDSEC")),
                name if name.starts_with(SIGNATURE) => {
                    self.skip_signature();
                    continue;
                }
                _ => {}
            }
            self.skip_statement(token, section == b"ANCHOR" || token == Token::Word && word[0] == b'@')?;
        }
    }

    /// Passes the comments and signatures that may follow the last line.
    fn ending(&mut self) -> Result<()> {
        loop {
            self.cx.tick(64)?;
            match self.lexer.next() {
                Token::Semicolon => {}
                Token::Word if normalise(self.lexer.text()).starts_with(SIGNATURE) => self.skip_signature(),
                _ => {
                    self.index.end = self.lexer.start;
                    return Ok(());
                }
            }
        }
    }

    /// A signature is in Base64, which does not consist of tokens.
    fn skip_signature(&mut self) {
        let rest = &self.bytes[self.lexer.start..];
        let length = find(rest, b"ENDSEC").map_or(rest.len(), |length| length + b"ENDSEC".len());
        self.index.is_signed = true;
        self.lexer = Lexer::new(self.bytes, self.lexer.start + length);
    }

    /// Passes a statement that defines no instance. Only one that gives something a name holds an equals sign.
    fn skip_statement(&mut self, mut token: Token, mut may_assign: bool) -> Result<()> {
        let mut before = self.lexer.clone();
        while token != Token::Semicolon {
            self.cx.tick(64)?;
            let word = self.lexer.text();
            if let Some(number) = number_after(b'#', word).or_else(|| number_after(b'@', word)) {
                self.cx.push(&mut self.index.anchored, number)?;
            }
            match token {
                Token::End => return Err(self.unexpected("a semicolon")),
                Token::Equals if !std::mem::take(&mut may_assign) && before.text().contains(&b'#') => {
                    return Err(
                        self.fault(before.start, &format!("a semicolon is missing at {}", quote(before.text())))
                    );
                }
                _ => {}
            }
            before = self.lexer.clone();
            token = self.lexer.next();
        }
        Ok(())
    }

    fn number(&self) -> Result<u64> {
        number_after(b'#', self.lexer.text()).ok_or_else(|| self.unexpected("an entity's number of at most 18 digits"))
    }

    fn expect(&mut self, token: Token, wanted: &str) -> Result<()> {
        if self.lexer.next() == token { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    fn instance(&mut self, is_external: bool) -> Result<()> {
        let (number, start) = (self.number()?, self.lexer.start);
        self.current = Some((number, start));
        self.expect(Token::Equals, "an equals sign")?;
        let mut kind = Kind::Other;
        match self.lexer.next() {
            Token::Word => kind = self.part()?,
            Token::Quoted if is_external => self.list(|index| &mut index.external)?,
            Token::Open => loop {
                match self.lexer.next() {
                    Token::Word => kind = kind.max(self.part()?),
                    Token::Close => break,
                    _ => return Err(self.unexpected("a keyword or a closing parenthesis")),
                }
            },
            _ => return Err(self.unexpected("a keyword")),
        }
        self.expect(Token::Semicolon, "a semicolon")?;
        self.current = None;
        let (start, end, references_end) = (start as u32, self.lexer.end as u32, self.references.len() as u32);
        self.cx.push(&mut self.index.instances, Instance { number, start, end, references_end, kind })
    }

    /// Enters the instance that is being read in one of the index's lists.
    fn list(&mut self, choose: fn(&mut Index) -> &mut Vec<EntityId>) -> Result<()> {
        let node = self.index.instances.len();
        let list = choose(&mut self.index);
        if list.last() == Some(&node) { Ok(()) } else { self.cx.push(list, node) }
    }

    /// Reads the attributes after a keyword.
    fn part(&mut self) -> Result<Kind> {
        if self.lexer.text()[0] == b'&' {
            return Err(self.fault(self.lexer.start, "&SCOPE, which was withdrawn from the standard, is not supported"));
        }
        let name = full_name(self.lexer.text());
        let kind = Kind::of(&name);
        match kind {
            Kind::Point | Kind::SplineCurve | Kind::SplineSurface => {}
            Kind::Composite => self.list(|index| &mut index.composites)?,
            _ if is_spline(&name) => self.list(|index| &mut index.foreign)?,
            _ => {}
        }
        self.expect(Token::Open, "an opening parenthesis")?;
        let (mut depth, mut after_value, mut after_keyword) = (1, false, false);
        while depth > 0 {
            self.cx.tick(8 * WORK_PER_BYTE)?;
            let token = self.lexer.next();
            let mut is_keyword = false;
            match token {
                Token::Word if !after_value => is_keyword = self.word()?,
                Token::Quoted if !after_value => {}
                Token::Open if depth == MAX_NESTING => {
                    let message = format!("lists are nested deeper than the limit of {MAX_NESTING}");
                    return Err(self.fault(self.lexer.start, &message));
                }
                Token::Open if !after_value || after_keyword => depth += 1,
                Token::Close => depth -= 1,
                Token::Comma => {}
                _ if after_value => return Err(self.unexpected("a comma or a closing parenthesis")),
                _ => return Err(self.unexpected("a value")),
            }
            (after_value, after_keyword) = (!matches!(token, Token::Open | Token::Comma), is_keyword);
        }
        Ok(kind)
    }

    /// Takes note of a value, and returns whether it is the keyword of a type.
    #[inline]
    fn word(&mut self) -> Result<bool> {
        let word = self.lexer.text();
        match word[0] {
            // A name in place of the number is a constant of the schema.
            b'#' if !word[1..].trim_ascii_start().first().is_some_and(u8::is_ascii_uppercase) => {
                let number = self.number()?;
                self.cx.push(&mut self.references, number)?;
            }
            b'#' | b'@' => self.list(|index| &mut index.external)?,
            b'0'..=b'9' | b'+' | b'-' if word.iter().filter(|&&byte| byte == b'.').count() > 1 => {
                return Err(self.unexpected("a number"));
            }
            first => return Ok(first.is_ascii_alphabetic() || first == b'!'),
        }
        Ok(false)
    }
}
