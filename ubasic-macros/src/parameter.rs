//! Sorts a function's parameters by what the script passes for them.

use syn::{
    Error, FnArg, GenericArgument, GenericParam, Lifetime, Pat, PathArguments, Result, ReturnType, Safety, Signature,
    Type, ext::IdentExt, parse_quote, visit_mut::VisitMut,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Value,
    Optional,
    Rest,
    Array,
    ArrayMut,
    /// A variable of the script, which is written back.
    Variable,
}

pub struct Parameter {
    pub name: String,
    pub role: Role,
    /// The type inside the `Option`, `Rest`, slice or reference.
    pub inner: Type,
    pub written: Type,
}

impl Parameter {
    pub fn is_receiver(&self) -> bool {
        matches!(&self.inner, Type::Path(path) if path.path.segments.last().is_some_and(|last| last.ident == "Receiver"))
    }

    /// Whether the script passes a variable, to be written.
    pub fn is_written(&self) -> bool {
        self.role == Role::Variable || self.is_receiver()
    }
}

/// A function's signature, with its lifetimes left to inference.
pub struct Shape {
    pub state: Option<Type>,
    pub parameters: Vec<Parameter>,
    pub result: Type,
    pub is_async: bool,
}

impl Shape {
    pub fn of(signature: &Signature) -> Result<Self> {
        refuse_qualifiers(signature)?;
        let mut signature = signature.clone();
        EraseLifetimes.visit_signature_mut(&mut signature);
        let result = match signature.output {
            ReturnType::Default => parse_quote!(()),
            ReturnType::Type(_, result) => concrete(&result)?.clone(),
        };
        let mut shape = Self { state: None, parameters: Vec::new(), result, is_async: signature.asyncness.is_some() };
        for (position, input) in signature.inputs.iter().enumerate() {
            let FnArg::Typed(input) = input else {
                return Err(Error::new_spanned(input, "to register a method, put `#[basic_call]` on its `impl` block"));
            };
            let name = match &*input.pat {
                Pat::Ident(pattern) => pattern.ident.unraw().to_string().trim_start_matches('_').to_owned(),
                _ => format!("argument{}", shape.parameters.len() + 1),
            };
            match classify(concrete(&input.ty)?)? {
                (Role::Variable, inner) if !is_number(inner) && position == 0 => shape.state = Some(inner.clone()),
                (Role::Variable, inner) if !is_number(inner) => {
                    return Err(Error::new_spanned(&input.ty, "the state must be the first parameter; move it there"));
                }
                (role, inner) => shape.parameters.push(Parameter {
                    name,
                    role,
                    inner: concrete(inner)?.clone(),
                    written: (*input.ty).clone(),
                }),
            }
        }
        Ok(shape)
    }

    pub fn has_result(&self) -> bool {
        !matches!(&self.result, Type::Tuple(tuple) if tuple.elems.is_empty())
    }
}

fn refuse_qualifiers(signature: &Signature) -> Result<()> {
    if let Safety::Unsafe(keyword) = signature.safety {
        return Err(Error::new(keyword.span, "a script cannot uphold an `unsafe` contract; register a safe wrapper"));
    }
    if let Some(dots) = &signature.variadic {
        return Err(Error::new_spanned(dots, "a script cannot fill `...`; register a wrapper that takes `Rest<T>`"));
    }
    match signature.generics.params.iter().find(|parameter| !matches!(parameter, GenericParam::Lifetime(_))) {
        Some(generic) => {
            Err(Error::new_spanned(generic, "a registered function cannot be generic; use concrete types"))
        }
        None => Ok(()),
    }
}

/// The type without the invisible groups that `macro_rules!` adds.
fn concrete(written: &Type) -> Result<&Type> {
    match written {
        Type::Group(group) => concrete(&group.elem),
        Type::Paren(paren) => concrete(&paren.elem),
        Type::ImplTrait(_) => {
            Err(Error::new_spanned(written, "a registered function cannot be generic; use a concrete type"))
        }
        _ => Ok(written),
    }
}

fn classify(written: &Type) -> Result<(Role, &Type)> {
    if let Type::Reference(reference) = written {
        return Ok(match (concrete(&reference.elem)?, reference.mutability.is_some()) {
            (Type::Slice(slice), false) if is_named(concrete(&slice.elem)?, &["u8"]) => (Role::Value, written),
            (Type::Slice(slice), true) if is_named(concrete(&slice.elem)?, &["u8"]) => {
                return Err(Error::new_spanned(written, "a script's strings cannot be changed in place; take `&[u8]`"));
            }
            (Type::Slice(slice), false) => (Role::Array, &slice.elem),
            (Type::Slice(slice), true) => (Role::ArrayMut, &slice.elem),
            (target, true) if is_named(target, &["str"]) => {
                return Err(Error::new_spanned(written, "a script's strings cannot be changed in place; take `&str`"));
            }
            (target, true) => (Role::Variable, target),
            (target, false) if is_named(target, &["str"]) => (Role::Value, written),
            (target, false) if is_named(target, &["String"]) => {
                return Err(Error::new_spanned(written, "take a string as `&str` or as `String`"));
            }
            (_, false) => {
                return Err(Error::new_spanned(
                    written,
                    "take numbers by value, and the state as a first parameter `&mut MyState`",
                ));
            }
        });
    }
    let wrapped = [("Option", Role::Optional), ("Rest", Role::Rest)]
        .into_iter()
        .find_map(|(name, role)| Some((role, argument_of(written, name)?)));
    match wrapped {
        Some((_, inner)) if classify(concrete(inner)?)?.0 != Role::Value => Err(Error::new_spanned(
            inner,
            "only a plain value, such as a number or a string, can be optional or repeated",
        )),
        _ => Ok(wrapped.unwrap_or((Role::Value, written))),
    }
}

/// `T`, if the type is `wrapper<T>`.
fn argument_of<'a>(written: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let Type::Path(path) = written else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == wrapper)?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    arguments
        .args
        .iter()
        .find_map(|argument| if let GenericArgument::Type(inner) = argument { Some(inner) } else { None })
}

pub fn is_named(written: &Type, names: &[&str]) -> bool {
    matches!(written, Type::Path(path) if names.iter().any(|name| path.path.is_ident(name)))
}

fn is_number(written: &Type) -> bool {
    is_named(
        written,
        &["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize", "bool", "f32", "f64"],
    )
}

struct EraseLifetimes;

impl VisitMut for EraseLifetimes {
    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident != "static" {
            *lifetime = Lifetime::new("'_", lifetime.span());
        }
    }
}
