// Names C's types as Rust does, for declarations.rs.
#include <ubasic.h>

#include <cstddef>
#include <iostream>
#include <string>
#include <type_traits>

template <typename Type> struct name_of {
    static_assert(std::is_arithmetic_v<Type>);
    static std::string get() {
        return (std::is_floating_point_v<Type> ? "f"
                : std::is_signed_v<Type>       ? "i"
                                               : "u") +
               std::to_string(8 * sizeof(Type));
    }
};

template <typename Type> struct name_of<Type *> {
    static std::string get() {
        return (std::is_const_v<Type> ? "*const " : "*mut ") + name_of<std::remove_cv_t<Type>>::get();
    }
};

template <typename Result, typename... Parameters> struct name_of<Result (*)(Parameters...)> {
    static std::string get() {
        std::string list;
        ((list += (list.empty() ? "" : ", ") + name_of<Parameters>::get()), ...);
        return "fn(" + list + ")" + (std::is_void_v<Result> ? "" : " gives " + name_of<Result>::get());
    }
};

#define NAME(type, name) \
    template <> struct name_of<type> { \
        static std::string get() { return name; } \
    }
NAME(bool, "bool");
NAME(void, "c_void");
NAME(ubasic_caller, "Caller");
NAME(ubasic_error, "Place");
NAME(ubasic_limits, "ChosenLimits");
NAME(ubasic_options, "Options");
NAME(ubasic_reader, "Reader");
NAME(ubasic_script, "Script");
NAME(ubasic_value, "Value");
NAME(ubasic_word_, "Record");

#define FIELD(whole, field) name_of<decltype(whole::field)>::get() << " at " << offsetof(whole, field)
