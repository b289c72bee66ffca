//! The compile-time half of `text!` and `math!`, which are defined and documented in `errata-explain`.

use proc_macro::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

/// Matches a template's placeholders with its arguments, by the rules of `format!`.
///
/// The input is `(function) "template" (argument) (name = argument) …`, and the output is
/// `function("template", b"indices", &[&value, …])`, with one index into the values for each placeholder.
#[proc_macro]
pub fn fill_template(input: TokenStream) -> TokenStream {
    expand(input).unwrap_or_else(Error::into_tokens)
}

struct Error {
    message: String,
    span: Span,
}

impl Error {
    fn new(span: Span, message: impl Into<String>) -> Error {
        Error { message: message.into(), span }
    }

    fn into_tokens(self) -> TokenStream {
        let call: [TokenTree; 3] = [
            Ident::new("compile_error", self.span).into(),
            Punct::new('!', Spacing::Alone).into(),
            group(Delimiter::Brace, [Literal::string(&self.message).into()]),
        ];
        call.into_iter().map(|token| with_span(token, self.span)).collect()
    }
}

struct Argument {
    name: Option<String>,
    value: Vec<TokenTree>,
}

impl Argument {
    fn parse(argument: TokenTree) -> Argument {
        let tokens = contents(argument);
        let is_equals = |token: &TokenTree| matches!(token, TokenTree::Punct(sign) if *sign == '=');
        match &tokens[..] {
            [TokenTree::Ident(name), sign, value @ ..] if is_equals(sign) && !is_equals(&value[0]) => {
                Argument { name: Some(name.to_string()), value: value.to_vec() }
            }
            _ => Argument { name: None, value: tokens },
        }
    }

    fn span(&self) -> Span {
        self.value[0].span()
    }

    /// `&(value),`
    fn into_array_element(self) -> [TokenTree; 3] {
        let span = Span::call_site().located_at(self.span());
        [Punct::new('&', Spacing::Alone).into(), group(Delimiter::Parenthesis, self.value), comma()]
            .map(|token| with_span(token, span))
    }
}

fn expand(input: TokenStream) -> Result<TokenStream, Error> {
    let mut input = input.into_iter();
    let mut call = contents(input.next().expect("text! and math! give a function"));
    let template = contents(input.next().expect("text! and math! give a template")).remove(0);
    let mut arguments: Vec<Argument> = input.map(Argument::parse).collect();
    let indices = bind(&template, &mut arguments)?;

    let values = group(Delimiter::Bracket, arguments.into_iter().flat_map(Argument::into_array_element));
    let (indices, borrow) = (Literal::byte_string(&indices).into(), Punct::new('&', Spacing::Alone).into());
    call.push(group(Delimiter::Parenthesis, [template, comma(), indices, comma(), borrow, values]));
    Ok(call.into_iter().collect())
}

/// Finds the argument of each placeholder. A variable that is captured by name is added to the arguments.
fn bind(template: &TokenTree, arguments: &mut Vec<Argument>) -> Result<Vec<u8>, Error> {
    let span = template.span();
    let positional = arguments.iter().take_while(|argument| argument.name.is_none()).count();
    if let Some(late) = arguments[positional..].iter().find(|argument| argument.name.is_none()) {
        return Err(Error::new(late.span(), "positional arguments cannot follow named arguments"));
    }

    let source = template.to_string();
    let mut unused_positions = 0..positional;
    let mut indices = Vec::new();
    for name in placeholders(&source).map_err(|message| Error::new(span, message))? {
        let index = if name.is_empty() {
            unused_positions
                .next()
                .ok_or_else(|| Error::new(span, "there is no argument for a `{}` in this template"))?
        } else if let Some(index) = arguments.iter().position(|argument| argument.name.as_deref() == Some(name)) {
            index
        } else {
            // The template's span makes the name resolve where the template was written.
            arguments.push(Argument { name: Some(name.into()), value: vec![Ident::new(name, span).into()] });
            arguments.len() - 1
        };
        indices.push(u8::try_from(index).map_err(|_| Error::new(span, "a template takes at most 256 arguments"))?);
    }

    match (0..arguments.len()).find(|&index| !indices.iter().any(|&used| usize::from(used) == index)) {
        Some(unused) => Err(Error::new(arguments[unused].span(), "this argument is never used in the template")),
        None => Ok(indices),
    }
}

/// What stands in each pair of braces, in the source code of a string literal.
fn placeholders(source: &str) -> Result<Vec<&str>, String> {
    if !source.starts_with('"') {
        return Err("a template must be an ordinary string literal".into());
    }
    if source.matches('$').count() % 2 == 1 {
        return Err("a `$` in this template opens a formula that is never closed".into());
    }
    let mut names = Vec::new();
    let mut rest = source;
    while let Some(open) = rest.find(['{', '}']) {
        let inside = rest[open..].strip_prefix('{').ok_or("this template has a `}` with no `{`")?;
        let (name, after) = inside.split_once('}').ok_or("this template has a `{` with no `}`")?;
        let is_unicode_escape = rest[..open].ends_with("\\u");
        rest = after;
        if is_unicode_escape {
            continue;
        }
        if name.starts_with(|c: char| c.is_ascii_digit())
            || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        {
            return Err(format!("`{{{name}}}` is not a placeholder: write `{{}}` or `{{name}}`"));
        }
        names.push(name);
    }
    Ok(names)
}

/// The tokens inside a group, without the invisible brackets that `macro_rules!` puts round a fragment.
fn contents(token: TokenTree) -> Vec<TokenTree> {
    let TokenTree::Group(group) = token else { return vec![token] };
    let mut tokens: Vec<TokenTree> = group.stream().into_iter().collect();
    match &tokens[..] {
        [TokenTree::Group(inner)] if inner.delimiter() == Delimiter::None => contents(tokens.remove(0)),
        _ => tokens,
    }
}

fn group(delimiter: Delimiter, tokens: impl IntoIterator<Item = TokenTree>) -> TokenTree {
    Group::new(delimiter, tokens.into_iter().collect()).into()
}

fn comma() -> TokenTree {
    Punct::new(',', Spacing::Alone).into()
}

fn with_span(mut token: TokenTree, span: Span) -> TokenTree {
    token.set_span(span);
    token
}
