/* What the macros of ubasic.h expand to. No name that ends in `_` is part of the interface.
 *
 * A word is a function that takes each argument from the library, calls yours and gives the result back; a descriptor
 * such as "scale\0FNNN"; and a record that points to both. Each type has functions of its own, so firmware links only
 * those that it uses, and does not link if their feature is off.
 */
#ifndef UBASIC_H
#error "include ubasic.h, not this file"
#endif

#include <limits.h>

#define UBASIC_JOIN_(first, second) UBASIC_JOIN_NOW_(first, second)
#define UBASIC_JOIN_NOW_(first, second) first##second

/* ---- The library's side ---- */

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    void (*call)(ubasic_caller *caller);
    const void *descriptor;
#ifndef __AVR__
    size_t size;
#endif
} ubasic_word_;

void ubasic_register_(const ubasic_word_ *word);

/* Whether all arguments were good. */
bool ubasic_may_call_(ubasic_caller *caller);
bool ubasic_may_run_syntax_(ubasic_caller *caller);

#define UBASIC_DECLARE_(type, suffix) \
    type ubasic_take_##suffix(ubasic_caller *caller); \
    void ubasic_give_##suffix(ubasic_caller *caller, type value); \
    void ubasic_access_##suffix(ubasic_caller *caller, const volatile void *element, bool is_writable);
UBASIC_DECLARE_(bool, bool_)
UBASIC_DECLARE_(int8_t, int8_)
UBASIC_DECLARE_(uint8_t, uint8_)
UBASIC_DECLARE_(int16_t, int16_)
UBASIC_DECLARE_(uint16_t, uint16_)
UBASIC_DECLARE_(int32_t, int32_)
UBASIC_DECLARE_(uint32_t, uint32_)
UBASIC_DECLARE_(int64_t, int64_)
UBASIC_DECLARE_(uint64_t, uint64_)
UBASIC_DECLARE_(float, float32_)
UBASIC_DECLARE_(double, float64_)

char *ubasic_take_string_(ubasic_caller *caller);
void ubasic_give_string_(ubasic_caller *caller, const char *value);
void ubasic_access_string_(ubasic_caller *caller, const volatile void *element, bool is_writable);
void ubasic_access_chars_(ubasic_caller *caller, const volatile void *first, size_t count, bool is_writable);
size_t ubasic_take_index_(ubasic_caller *caller, size_t count);
uint8_t ubasic_take_letter_code_(ubasic_caller *caller);
void *ubasic_take_int16_elements_(ubasic_caller *caller, size_t *count);
void *ubasic_take_int32_elements_(ubasic_caller *caller, size_t *count);
void *ubasic_take_int64_elements_(ubasic_caller *caller, size_t *count);
void *ubasic_take_float32_elements_(ubasic_caller *caller, size_t *count);
void *ubasic_take_float64_elements_(ubasic_caller *caller, size_t *count);

#ifdef __cplusplus
}
#endif

static inline ubasic_value ubasic_integer(long integer) {
    ubasic_value value = {UBASIC_INTEGER, integer, 0, NULL};
    return value;
}

static inline ubasic_value ubasic_real(double real) {
    ubasic_value value = {UBASIC_REAL, 0, real, NULL};
    return value;
}

static inline ubasic_value ubasic_string(const char *string) {
    ubasic_value value = {UBASIC_STRING, 0, 0, string};
    return value;
}

/* ---- Types ---- */

#ifdef __cplusplus
#define UBASIC_CAST_(type, value) static_cast<type>(value)
#else
#define UBASIC_CAST_(type, value) ((type)(value))
#endif

/* Structures are made here, since compilers for AVR do not agree on how to return one. */
#define UBASIC_ARRAY_(type, element, suffix, take) \
    static inline type ubasic_take_##suffix(ubasic_caller *caller) { \
        type array; \
        array.elements = UBASIC_CAST_(element *, take(caller, &array.count)); \
        return array; \
    }
UBASIC_ARRAY_(ubasic_array_i16, int16_t, array_i16_, ubasic_take_int16_elements_)
UBASIC_ARRAY_(ubasic_array_i32, int32_t, array_i32_, ubasic_take_int32_elements_)
UBASIC_ARRAY_(ubasic_array_i64, int64_t, array_i64_, ubasic_take_int64_elements_)
UBASIC_ARRAY_(ubasic_array_f32, float, array_f32_, ubasic_take_float32_elements_)
UBASIC_ARRAY_(ubasic_array_f64, double, array_f64_, ubasic_take_float64_elements_)

static inline ubasic_letter ubasic_take_letter_(ubasic_caller *caller) {
    ubasic_letter letter;
    letter.letter = UBASIC_CAST_(char, ubasic_take_letter_code_(caller));
    return letter;
}

static inline ubasic_caller *ubasic_take_caller_(ubasic_caller *caller) { return caller; }

#if CHAR_MIN < 0
#define UBASIC_CHAR_TYPE_(X) X(char, int8_, 'N')
#else
#define UBASIC_CHAR_TYPE_(X) X(char, uint8_, 'N')
#endif
#if INT_MAX == 0x7fff
#define UBASIC_INT_TYPES_(X) X(int, int16_, 'N') X(unsigned, uint16_, 'N')
#define UBASIC_INT_ARRAY_CODE_ 'H'
UBASIC_ARRAY_(ubasic_array, int, array_, ubasic_take_int16_elements_)
#else
#define UBASIC_INT_TYPES_(X) X(int, int32_, 'N') X(unsigned, uint32_, 'N')
#define UBASIC_INT_ARRAY_CODE_ 'I'
UBASIC_ARRAY_(ubasic_array, int, array_, ubasic_take_int32_elements_)
#endif
#if LONG_MAX == 0x7fffffff
#define UBASIC_LONG_TYPES_(X) X(long, int32_, 'N') X(unsigned long, uint32_, 'N')
#else
#define UBASIC_LONG_TYPES_(X) X(long, int64_, 'N') X(unsigned long, uint64_, 'N')
#endif
#if __SIZEOF_DOUBLE__ == 4
#define UBASIC_DOUBLE_TYPE_(X) X(double, float32_, 'N')
#else
#define UBASIC_DOUBLE_TYPE_(X) X(double, float64_, 'N')
#endif

/* Each type, the end of its functions' names, and its letter in a descriptor. */
/* clang-format off */
#define UBASIC_VALUE_TYPES_(X) \
    X(bool, bool_, 'N') \
    UBASIC_CHAR_TYPE_(X) X(signed char, int8_, 'N') X(unsigned char, uint8_, 'N') \
    X(short, int16_, 'N') X(unsigned short, uint16_, 'N') \
    UBASIC_INT_TYPES_(X) \
    UBASIC_LONG_TYPES_(X) \
    X(long long, int64_, 'N') X(unsigned long long, uint64_, 'N') \
    X(float, float32_, 'N') UBASIC_DOUBLE_TYPE_(X) \
    X(char *, string_, 'S') X(const char *, string_, 'S')
#define UBASIC_PARAMETER_TYPES_(X) \
    X(ubasic_array, array_, UBASIC_INT_ARRAY_CODE_) \
    X(ubasic_array_i16, array_i16_, 'H') X(ubasic_array_i32, array_i32_, 'I') X(ubasic_array_i64, array_i64_, 'K') \
    X(ubasic_array_f32, array_f32_, 'J') X(ubasic_array_f64, array_f64_, 'D') \
    X(ubasic_letter, letter_, 'C') \
    X(ubasic_caller *, caller_, '\0')
/* clang-format on */

#ifdef __cplusplus
extern "C++" {

/* What no specialisation takes must be an enum. */
template <typename Type> struct ubasic_type_ {
    typedef __underlying_type(Type) Number;
    static const char code = 'N';
    static Type take(ubasic_caller *caller) { return static_cast<Type>(ubasic_type_<Number>::take(caller)); }
    static void give(ubasic_caller *caller, Type value) {
        ubasic_type_<Number>::give(caller, static_cast<Number>(value));
    }
    static void access(ubasic_caller *caller, const volatile void *element, bool is_writable) {
        ubasic_type_<Number>::access(caller, element, is_writable);
    }
};
template <typename Type> struct ubasic_type_<const Type> : ubasic_type_<Type> {};
template <typename Type> struct ubasic_type_<volatile Type> : ubasic_type_<Type> {};
template <typename Type> struct ubasic_type_<const volatile Type> : ubasic_type_<Type> {};

#define UBASIC_VALUE_TYPE_(type, suffix, letter) \
    template <> struct ubasic_type_<type> { \
        static const char code = letter; \
        static type take(ubasic_caller *caller) { return ubasic_take_##suffix(caller); } \
        static void give(ubasic_caller *caller, type value) { ubasic_give_##suffix(caller, value); } \
        static void access(ubasic_caller *caller, const volatile void *element, bool is_writable) { \
            ubasic_access_##suffix(caller, element, is_writable); \
        } \
    };
#define UBASIC_PARAMETER_TYPE_(type, suffix, letter) \
    template <> struct ubasic_type_<type> { \
        static const char code = letter; \
        static type take(ubasic_caller *caller) { return ubasic_take_##suffix(caller); } \
    };
UBASIC_VALUE_TYPES_(UBASIC_VALUE_TYPE_)
UBASIC_PARAMETER_TYPES_(UBASIC_PARAMETER_TYPE_)

template <typename Type> struct ubasic_array_ {
    typedef Type Element;
    static const size_t count = 0;
};
template <typename Type, size_t Count> struct ubasic_array_<Type[Count]> {
    typedef Type Element;
    static const size_t count = Count;
};
template <typename First, typename Second> struct ubasic_same_ { static const bool value = false; };
template <typename Type> struct ubasic_same_<Type, Type> { static const bool value = true; };
}

#define UBASIC_CODE_(type) ubasic_type_<type>::code
#define UBASIC_TAKE_(type) ubasic_type_<type>::take
#define UBASIC_GIVE_(type) ubasic_type_<type>::give
#define UBASIC_ACCESS_(type) ubasic_type_<type>::access
#define UBASIC_ELEMENT_(variable) ubasic_array_<__typeof__(variable)>::Element
#define UBASIC_COUNT_(variable) ubasic_array_<__typeof__(variable)>::count
#define UBASIC_SAME_(first, second) (ubasic_same_<first, second>::value)
/* The cast is what fails. */
#define UBASIC_MATCHES_(function, result, ...) (sizeof(static_cast<result (*)(__VA_ARGS__)>(&function)) > 0)

#else

#define UBASIC_CODE_CASE_(type, suffix, letter) , type : letter
#define UBASIC_TAKE_CASE_(type, suffix, letter) , type : ubasic_take_##suffix
#define UBASIC_GIVE_CASE_(type, suffix, letter) , type : ubasic_give_##suffix
#define UBASIC_ACCESS_CASE_(type, suffix, letter) , type : ubasic_access_##suffix
#define UBASIC_ALL_TYPES_(X) UBASIC_VALUE_TYPES_(X) UBASIC_PARAMETER_TYPES_(X)
#define UBASIC_CODE_(type) (__extension__ _Generic(*(type *)0 UBASIC_ALL_TYPES_(UBASIC_CODE_CASE_)))
#define UBASIC_TAKE_(type) (__extension__ _Generic(*(type *)0 UBASIC_ALL_TYPES_(UBASIC_TAKE_CASE_)))
#define UBASIC_GIVE_(type) (__extension__ _Generic(*(type *)0 UBASIC_VALUE_TYPES_(UBASIC_GIVE_CASE_)))
#define UBASIC_ACCESS_(type) (__extension__ _Generic(*(type *)0 UBASIC_VALUE_TYPES_(UBASIC_ACCESS_CASE_)))
/* A comma turns an array into a pointer. */
#define UBASIC_IS_ARRAY_(variable) \
    (!__builtin_types_compatible_p(__typeof__(variable), __typeof__(((void)0, (variable)))))
#define UBASIC_FIRST_(variable) (*__builtin_choose_expr(UBASIC_IS_ARRAY_(variable), (variable), &(variable)))
#define UBASIC_ELEMENT_(variable) __typeof__(UBASIC_FIRST_(variable))
#define UBASIC_COUNT_(variable) \
    (UBASIC_IS_ARRAY_(variable) ? sizeof(variable) / (sizeof(UBASIC_ELEMENT_(variable))) : 0)
#define UBASIC_SAME_(first, second) __builtin_types_compatible_p(first *, second *)
/* `int f()` matches any parameters, even those that no word has, and so is taken for `int f(void)`. */
#define UBASIC_HAS_TYPE_(function, result, ...) \
    __builtin_types_compatible_p(__typeof__(&function), result (*)(__VA_ARGS__))
#define UBASIC_MATCHES_(function, result, ...) \
    (UBASIC_HAS_TYPE_(function, result, __VA_ARGS__) && \
     (!UBASIC_HAS_TYPE_(function, result, long double) || \
      __builtin_types_compatible_p(int (*)(__VA_ARGS__), int (*)(void))))

#endif

/* C99 has no static_assert. The compiler's complaint shows the name. */
#define UBASIC_ASSERT_(id, condition, complaint) \
    struct ubasic_##complaint##_##id { \
        int complaint : (condition) ? 1 : -1; \
    }

/* ---- Lists of types ---- */

#define UBASIC_SECOND_(...) UBASIC_SECOND_NOW_(__VA_ARGS__)
#define UBASIC_SECOND_NOW_(first, second, ...) second

/* `yes` for void or for nothing, and not for `void *`: only then does the marker stand before its parentheses. */
#define UBASIC_IF_VOID_(type, yes, no) UBASIC_CHOOSE_(UBASIC_WITHOUT_##type, yes, no)
#define UBASIC_CHOOSE_(rest, yes, no) UBASIC_SECOND_(UBASIC_MARKER_ rest(yes), no, ~)
#define UBASIC_MARKER_(yes) ~, yes
#define UBASIC_WITHOUT_void
#define UBASIC_WITHOUT_

/* X(n, type) for each type, where n counts down to 1. */
#define UBASIC_EACH_(X, ...) UBASIC_JOIN_(UBASIC_EACH_, UBASIC_LENGTH_(__VA_ARGS__))(X, __VA_ARGS__)
#define UBASIC_LENGTH_(...) UBASIC_THIRTEENTH_(__VA_ARGS__, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, ~)
#define UBASIC_THIRTEENTH_(t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11, t12, length, ...) length
#define UBASIC_EACH_1(X, type) UBASIC_IF_VOID_(type, UBASIC_NOTHING_, X##LAST_)(1, type)
#define UBASIC_EACH_2(X, type, last) X(2, type) X##LAST_(1, last)
#define UBASIC_EACH_3(X, type, ...) X(3, type) UBASIC_EACH_2(X, __VA_ARGS__)
#define UBASIC_EACH_4(X, type, ...) X(4, type) UBASIC_EACH_3(X, __VA_ARGS__)
#define UBASIC_EACH_5(X, type, ...) X(5, type) UBASIC_EACH_4(X, __VA_ARGS__)
#define UBASIC_EACH_6(X, type, ...) X(6, type) UBASIC_EACH_5(X, __VA_ARGS__)
#define UBASIC_EACH_7(X, type, ...) X(7, type) UBASIC_EACH_6(X, __VA_ARGS__)
#define UBASIC_EACH_8(X, type, ...) X(8, type) UBASIC_EACH_7(X, __VA_ARGS__)
#define UBASIC_EACH_9(X, type, ...) X(9, type) UBASIC_EACH_8(X, __VA_ARGS__)
#define UBASIC_EACH_10(X, type, ...) X(10, type) UBASIC_EACH_9(X, __VA_ARGS__)
#define UBASIC_EACH_11(X, type, ...) X(11, type) UBASIC_EACH_10(X, __VA_ARGS__)
#define UBASIC_EACH_12(X, type, ...) X(12, type) UBASIC_EACH_11(X, __VA_ARGS__)
#define UBASIC_NOTHING_(n, type)

#define UBASIC_LOCAL_(n, type) type ubasic_argument_##n = UBASIC_TAKE_(type)(ubasic_caller_);
#define UBASIC_LOCAL_LAST_ UBASIC_LOCAL_
#define UBASIC_PASSED_(n, type) ubasic_argument_##n,
#define UBASIC_PASSED_LAST_(n, type) ubasic_argument_##n
#define UBASIC_LETTER_(n, type) UBASIC_CODE_(type),
#define UBASIC_LETTER_LAST_ UBASIC_LETTER_
#define UBASIC_HAS_LETTER_(n, type) UBASIC_CODE_(type) != '\0' &&
#define UBASIC_HAS_LETTER_LAST_ UBASIC_NOTHING_

/* ---- Records ---- */

#ifdef __AVR__
#define UBASIC_IN_FLASH_ __attribute__((section(".progmem.ubasic")))
#define UBASIC_RECORD_OF_(id) \
    { ubasic_call_##id, &ubasic_descriptor_##id }
#else
#define UBASIC_IN_FLASH_
#define UBASIC_RECORD_OF_(id) \
    { ubasic_call_##id, &ubasic_descriptor_##id, sizeof ubasic_descriptor_##id }
#endif

/* Start-up code on bare metal may run no constructors, so there ubasic.x gathers the records. */
#if defined(__unix__) || defined(__APPLE__) || defined(_WIN32) || defined(ESP_PLATFORM)
#define UBASIC_RECORD_(id) \
    static const ubasic_word_ ubasic_word_##id = UBASIC_RECORD_OF_(id); \
    __attribute__((constructor(101))) static void ubasic_register_##id(void) { ubasic_register_(&ubasic_word_##id); }
#else
/* Without it, lld's --gc-sections drops them. GNU ld keeps them, and GCC may know the name without having it. */
#ifdef __clang__
#define UBASIC_RETAINED_ used, retain
#else
#define UBASIC_RETAINED_ used
#endif
#define UBASIC_RECORD_(id) \
    __attribute__((UBASIC_RETAINED_, section("ubasic_c_words"))) static const ubasic_word_ ubasic_word_##id = \
        UBASIC_RECORD_OF_(id);
#endif

/* Wants the words of a Rust library that comes before libubasic_c.a in the link. See ubasic/src/registry/archive.rs. */
#if defined(__ELF__) && defined(__unix__)
__asm__(".irp node, 2, 3\n"
        ".globl __start_ubasic_words_\\node\n"
        ".pushsection ubasic_words_\\node, \"a\"\n"
        ".popsection\n"
        ".endr");
#endif

/* ---- Words ---- */

#define UBASIC_RETURN_(result, call) UBASIC_GIVE_(result)(ubasic_caller_, call)
#define UBASIC_JUST_CALL_(result, call) call
#define UBASIC_NO_CODE_(result) '-'
#define UBASIC_RESULT_CODE_(result) UBASIC_IF_VOID_(result, UBASIC_NO_CODE_, UBASIC_CODE_)(result)

/* The name with its zero, and then `size` letters. */
#define UBASIC_DESCRIPTOR_(id, name, size, ...) \
    typedef struct { \
        char spelling[sizeof name], letters[size]; \
    } ubasic_text_##id; \
    static const ubasic_text_##id ubasic_descriptor_##id UBASIC_IN_FLASH_ = {name, {__VA_ARGS__}};

#define UBASIC_CALLER_(id, is_ready, function, result, ...) \
    UBASIC_ASSERT_(id, UBASIC_MATCHES_(function, result, __VA_ARGS__), the_types_do_not_match_the_function); \
    static void ubasic_call_##id(ubasic_caller *ubasic_caller_) { \
        UBASIC_EACH_(UBASIC_LOCAL_, __VA_ARGS__) \
        if (is_ready(ubasic_caller_)) { \
            UBASIC_IF_VOID_(result, UBASIC_JUST_CALL_, UBASIC_RETURN_) \
            (result, function(UBASIC_EACH_(UBASIC_PASSED_, __VA_ARGS__))); \
        } \
    }

#define UBASIC_LAST_CHECK_(id, ...) \
    UBASIC_ASSERT_(id, UBASIC_EACH_(UBASIC_HAS_LETTER_, __VA_ARGS__) 1, the_caller_must_be_the_last_parameter)

/* A result alone is a function without parameters. */
#define UBASIC_FUNCTION_(id, name, kind, function, ...) \
    UBASIC_SECOND_(UBASIC_JOIN_(UBASIC_ALONE_, UBASIC_LONG_LENGTH_(__VA_ARGS__)), UBASIC_WITH_PARAMETERS_, ~) \
    (id, name, kind, function, __VA_ARGS__)
#define UBASIC_LONG_LENGTH_(...) UBASIC_AFTER_RESULT_(__VA_ARGS__, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, ~)
#define UBASIC_AFTER_RESULT_(result, ...) UBASIC_THIRTEENTH_(__VA_ARGS__)
#define UBASIC_ALONE_0 ~, UBASIC_WITHOUT_PARAMETERS_
#define UBASIC_WITHOUT_PARAMETERS_(id, name, kind, function, result) \
    UBASIC_WITH_PARAMETERS_(id, name, kind, function, result, void)
#define UBASIC_WITH_PARAMETERS_(id, name, kind, function, result, ...) \
    UBASIC_CALLER_(id, ubasic_may_call_, function, result, __VA_ARGS__) \
    UBASIC_DESCRIPTOR_(id, name, 3 + UBASIC_LENGTH_(__VA_ARGS__), kind, UBASIC_RESULT_CODE_(result), \
                       UBASIC_EACH_(UBASIC_LETTER_, __VA_ARGS__) '\0') \
    UBASIC_RECORD_(id) \
    UBASIC_LAST_CHECK_(id, __VA_ARGS__)

#define UBASIC_SYNTAX_(id, ...) UBASIC_SYNTAX_NOW_(id, __VA_ARGS__)
#define UBASIC_SYNTAX_NOW_(id, name, pattern, function, ...) \
    UBASIC_CALLER_(id, ubasic_may_run_syntax_, function, void, __VA_ARGS__) \
    static const char ubasic_descriptor_##id[] UBASIC_IN_FLASH_ = name ":T-" pattern; \
    UBASIC_RECORD_(id) \
    UBASIC_LAST_CHECK_(id, __VA_ARGS__)

#define UBASIC_VARIABLE_(id, ...) UBASIC_VARIABLE_NOW_(id, __VA_ARGS__)
#define UBASIC_VARIABLE_NOW_(id, name, variable, may_write) \
    typedef UBASIC_ELEMENT_(variable) ubasic_element_##id; \
    enum { \
        ubasic_is_array_##id = UBASIC_COUNT_(variable) > 0, \
        ubasic_is_chars_##id = \
            UBASIC_COUNT_(variable) > 0 && UBASIC_SAME_(const volatile ubasic_element_##id, const volatile char), \
        ubasic_is_writable_##id = may_write && !UBASIC_SAME_(ubasic_element_##id, const ubasic_element_##id) && \
                                  UBASIC_CODE_(ubasic_element_##id) == 'N' \
    }; \
    static void ubasic_call_##id(ubasic_caller *ubasic_caller_) { \
        const volatile void *ubasic_first_ = &(variable); \
        ubasic_is_chars_##id != 0 \
            ? ubasic_access_chars_(ubasic_caller_, ubasic_first_, UBASIC_COUNT_(variable), \
                                   ubasic_is_writable_##id != 0) \
            : UBASIC_ACCESS_(ubasic_element_##id)( \
                  ubasic_caller_, \
                  UBASIC_CAST_(const volatile ubasic_element_##id *, ubasic_first_) + \
                      (ubasic_is_array_##id != 0 ? ubasic_take_index_(ubasic_caller_, UBASIC_COUNT_(variable)) : 0), \
                  ubasic_is_writable_##id != 0); \
    } \
    UBASIC_DESCRIPTOR_(id, name, 4, ubasic_is_writable_##id != 0 ? 'V' : 'R', \
                       ubasic_is_chars_##id != 0 ? 'S' : UBASIC_CODE_(ubasic_element_##id), \
                       ubasic_is_array_##id != 0 && ubasic_is_chars_##id == 0 ? 'N' : '\0', '\0') \
    UBASIC_RECORD_(id) \
    UBASIC_ASSERT_(id, UBASIC_COUNT_(*UBASIC_CAST_(ubasic_element_##id *, 0)) == 0, an_array_may_have_only_one_index)
