//! One pass over a file that checks its syntax and finds its instances and their references.

use std::ops::Range;

use super::StepFile;
use super::kind::Kind;
use super::lexer::{Lexer, Token, instance_number, normalise};
use crate::exchange::model::{File, MAX_NESTING, Node, Outline, Trim, WORK_PER_BYTE, line_at, mark_length, push};
use crate::exchange::text::quote;
use crate::kernel::{Context, Sort};
use crate::{Error, Result};

pub(super) const OPENING: &str = "ISO-10303-21";
const CLOSING: &[u8] = b"END-ISO-10303-21";

pub(super) struct Instance {
    pub(super) number: u64,
    start: u32,
    end: u32,
    /// Where its references end in the list of all.
    references_end: u32,
    pub(super) kind: Kind,
}

impl Instance {
    /// The bytes from the `#` to the semicolon.
    pub(super) fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Default)]
pub(super) struct Index {
    pub(super) instances: Vec<Instance>,
    /// The instances that other files may refer to.
    pub(super) anchored: Vec<u64>,
    pub(super) highest: u64,
    /// The instance of each number that is not far above the count of instances, and those of the others in order.
    dense: Vec<u32>,
    sparse: Vec<(u64, u32)>,
}

const ABSENT: u32 = u32::MAX;

impl Index {
    /// The index, and the numbers to which the instances refer, one after the other.
    pub(super) fn new(bytes: &[u8], cx: &Context) -> Result<(Self, Vec<u64>)> {
        let lexer = Lexer::new(bytes, mark_length(bytes));
        let mut scanner = Scanner { bytes, lexer, index: Self::default(), references: Vec::new(), current: None, cx };
        scanner.file()?;
        let Scanner { mut index, references, .. } = scanner;
        if let Some(node) = index.tabulate(cx)? {
            let instance = &index.instances[node];
            let message = format!("entity #{} is defined twice", instance.number);
            return Err(Error::malformed(line_at(bytes, instance.span().start), message));
        }
        Ok((index, references))
    }

    /// Fills the tables for `find`, and returns an instance whose number is taken, if there is one.
    fn tabulate(&mut self, cx: &Context) -> Result<Option<Node>> {
        self.highest = self.instances.iter().map(|instance| instance.number).max().unwrap_or(0);
        self.dense = cx.filled(self.highest.min(12 * self.instances.len() as u64) as usize + 1, ABSENT)?;
        for (node, instance) in self.instances.iter().enumerate() {
            cx.tick(16)?;
            match usize::try_from(instance.number).ok().and_then(|number| self.dense.get_mut(number)) {
                Some(slot @ &mut ABSENT) => *slot = node as u32,
                Some(_) => return Ok(Some(node)),
                None => push(&mut self.sparse, (instance.number, node as u32), cx)?,
            }
        }
        self.sparse.arrange_within(Ord::cmp, cx)?;
        Ok(self.sparse.windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| pair[1].1 as Node))
    }

    pub(super) fn find(&self, number: u64) -> Option<Node> {
        let node = match usize::try_from(number).ok().and_then(|number| self.dense.get(number)) {
            Some(&node) => node,
            None => self.sparse[self.sparse.binary_search_by_key(&number, |entry| entry.0).ok()?].1,
        };
        (node != ABSENT).then_some(node as Node)
    }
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
    #[inline(never)]
    fn fault(&self, position: usize, message: &str) -> Error {
        let entity = self.current.map_or(String::new(), |(number, _)| format!("entity #{number}: "));
        Error::malformed(line_at(self.bytes, position), format!("{entity}{message}"))
    }

    #[inline(never)]
    fn unexpected(&self, wanted: &str) -> Error {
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
        let mut section = Vec::new();
        loop {
            let token = self.lexer.next();
            let word = self.lexer.text();
            if token == Token::Word && word[0] == b'#' {
                self.instance(section == b"REFERENCE")?;
                continue;
            }
            match &*normalise(word) {
                // What follows, such as a signature, is copied unread.
                CLOSING => return Ok(()),
                name @ (b"HEADER" | b"ANCHOR" | b"REFERENCE" | b"DATA" | b"ENDSEC") => section = name.into(),
                _ if section == b"DATA" || token == Token::End => return Err(self.unexpected("an entity or ENDSEC")),
                _ => {}
            }
            self.skip_statement(token)?;
        }
    }

    fn skip_statement(&mut self, mut token: Token) -> Result<()> {
        while token != Token::Semicolon {
            self.cx.tick(64)?;
            token = self.lexer.next();
            if token == Token::End {
                return Err(self.unexpected("a semicolon"));
            }
            if let Some(number) = instance_number(self.lexer.text()) {
                push(&mut self.index.anchored, number, self.cx)?;
            }
        }
        Ok(())
    }

    fn number(&self) -> Result<u64> {
        instance_number(self.lexer.text()).ok_or_else(|| self.unexpected("an entity's number of at most 18 digits"))
    }

    #[inline(never)]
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
            Token::Quoted if is_external => {}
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
        push(&mut self.index.instances, Instance { number, start, end, references_end, kind }, self.cx)
    }

    /// Reads the attributes after a keyword.
    fn part(&mut self) -> Result<Kind> {
        if self.lexer.text()[0] == b'&' {
            return Err(self.fault(self.lexer.start, "&SCOPE, which was withdrawn from the standard, is not supported"));
        }
        let kind = Kind::of(&normalise(self.lexer.text()));
        self.expect(Token::Open, "an opening parenthesis")?;
        let (mut depth, mut after_value, mut after_keyword) = (1, false, false);
        while depth > 0 {
            self.cx.tick(8 * WORK_PER_BYTE)?;
            let token = self.lexer.next_inline();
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
            b'#' if !word.get(1).is_some_and(u8::is_ascii_uppercase) => {
                let number = self.number()?;
                push(&mut self.references, number, self.cx)?;
            }
            b'0'..=b'9' | b'+' | b'-' if word.iter().filter(|&&byte| byte == b'.').count() > 1 => {
                return Err(self.unexpected("a number"));
            }
            first => return Ok(first.is_ascii_alphabetic() || first == b'!'),
        }
        Ok(false)
    }
}

impl StepFile<'_> {
    /// Resolves the references.
    pub(super) fn link(&self, references: &[u64], cx: &Context) -> Result<Outline> {
        let (mut outline, mut first) = (Outline::default(), 0);
        for (node, instance) in self.index.instances.iter().enumerate() {
            let mut surface = None;
            for (place, &number) in references[first..instance.references_end as usize].iter().enumerate() {
                cx.tick(16)?;
                let Some(child) = self.index.find(number) else {
                    // Some exporters write #0 for an attribute that has no value.
                    let is_optional =
                        instance.kind == Kind::Operator || (instance.kind == Kind::Placement && place > 0);
                    if number == 0 && (is_optional || !self.is_geometry(node)) {
                        continue;
                    }
                    return Err(self.fault(node, &format!("it refers to #{number}, which is not in the file")));
                };
                outline.graph.link(child, surface.is_some(), cx)?;
                match surface {
                    Some(surface) => push(&mut outline.trims, Trim { curve: child, surface }, cx)?,
                    None => surface = Some(child).filter(|_| instance.kind == Kind::Pcurve),
                }
            }
            first = instance.references_end as usize;
            outline.graph.close(cx)?;
            if matches!(instance.kind, Kind::SplineCurve | Kind::SplineSurface) {
                push(&mut outline.splines, node, cx)?;
            }
        }
        Ok(outline)
    }
}
