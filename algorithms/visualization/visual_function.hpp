#pragma once

#include <cmath>
#include <complex>
#include <cstdint>
#include <functional>
#include <string>

#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// V, the real number that an entry adds to its block. V(0) = 0, so that the zeros need not be visited.
class VisualFunction {
public:
    /// "density" (1 for each nonzero), "abs", "real" or "imag" (the magnitudes of those parts). Throws for another.
    explicit VisualFunction(std::string name = "density");

    /// A user's own. Several threads call it at once, so it must not communicate. Throws unless function(0) is 0.
    VisualFunction(std::string name, std::function<double(std::complex<double>)> function);

    const std::string& name() const { return name_; }

    /// Calls use(V) with V as a function of an Entry, so that a loop inside `use` inlines the built-in ones.
    template <class Use>
    void with(Use use) const {
        switch (kind_) {
            case Kind::density:
                return use([](const Entry& a) { return std::abs(a.real) + std::abs(a.imag) > 0 ? 1.0 : 0.0; });
            case Kind::abs:
                return use([](const Entry& a) { return a.imag == 0 ? std::abs(a.real) : std::hypot(a.real, a.imag); });
            case Kind::real:
                return use([](const Entry& a) { return std::abs(a.real); });
            case Kind::imag:
                return use([](const Entry& a) { return std::abs(a.imag); });
            case Kind::own:
                return use([this](const Entry& a) { return own_({a.real, a.imag}); });
        }
    }

private:
    enum class Kind : std::uint8_t { density, abs, real, imag, own };

    std::string name_;
    Kind kind_ = Kind::own;
    std::function<double(std::complex<double>)> own_;
};

}  // namespace semigrid
