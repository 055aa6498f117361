//! Turns the list of dialects into their modules and the public enum.

/// A line is the dialect's number in images, its folder and type, its doc line, and the cargo feature that it
/// needs, if any. The list starts with a `$`, since a macro can write none into the macro that it defines.
macro_rules! dialects {
    ($dollar:tt $($(#[$mark:meta])? $code:literal: $folder:ident::$name:ident, $doc:literal $(, if $feature:literal)?;)*) => {
        $($(#[cfg(feature = $feature)])? mod $folder;)*

        /// Which BASIC a script is written in.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Dialect {
            $(#[doc = $doc] $(#[$mark])? $(#[cfg(feature = $feature)])? $name,)*
        }

        impl Dialect {
            pub(crate) const ALL: &[Self] = &[$($(#[cfg(feature = $feature)])? Self::$name,)*];

            /// Its number in images and manifests.
            pub(crate) fn code(self) -> u8 {
                match self.built() {
                    $($(#[cfg(feature = $feature)])? Self::$name => $code,)*
                }
            }
        }

        impl core::fmt::Display for Dialect {
            fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                formatter.write_str(match self {
                    $($(#[cfg(feature = $feature)])? Self::$name => stringify!($folder),)*
                })
            }
        }

        /// Evaluates `$body` with `$chosen` standing for the dialect's definition.
        macro_rules! with_definition {
            ($dollar dialect:expr, $dollar chosen:ident => $dollar body:expr) => {
                match $dollar dialect {
                    $($(#[cfg(feature = $feature)])? Dialect::$name => {
                        type $dollar chosen = $folder::$name;
                        $dollar body
                    })*
                }
            };
        }
    };
}
pub(super) use dialects;
