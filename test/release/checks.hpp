// The words in which the released declarations are held. A check passes if a user's code would still compile and link,
// so an alias may stand for a renamed type, and a function may gain a parameter that has a default.
#pragma once

#include <concepts>
#include <cstdlib>
#include <type_traits>

// Numbers are passed in braces, which refuse narrowing, and overrides are declared only to be checked.
#ifdef __clang__
#pragma clang diagnostic ignored "-Wbraced-scalar-init"
#pragma clang diagnostic ignored "-Wundefined-internal"
#endif

/// Some value of a type. The code that uses it is linked, but never run.
template <class T>
T&& a() {
    std::abort();
}

/// TYPE_OF((call), type) compiles the call. GIVES links it too.
#define TYPE_OF(call, ...) static_assert(std::same_as<decltype(call), __VA_ARGS__>)
#define GIVES(call, ...)        \
    TYPE_OF(call, __VA_ARGS__); \
    (void)(call)

// These are about the class called Self.
#define HAS(trait) static_assert(std::is_##trait##_v<Self>)
#define BRACES(...) static_assert(sizeof(Self{__VA_ARGS__}) > 0)
#define FIELD(name) .name = a<decltype(Self::name)>()
