#pragma once

#include <span>
#include <utility>

#include <semigrid/primitives/containers/layout.hpp>
#include <semigrid/primitives/detail/memory/bitmap.hpp>

namespace semigrid::detail {

/// Which slots of a piece are in a list, as a Dense. It costs the list, and not the piece: its arrays are borrowed
/// from the thread, and handed back clear. It refers to the layout and the list.
class SlotSet {
public:
    SlotSet(const Layout& layout, std::span<const Slot> slots)
        : layout_(layout), slots_(slots), arrays_(std::exchange(spare(), {})) {
        if (arrays_.size < layout.local_size() || !arrays_.members.allocated())
            arrays_ = {layout.local_size(), Bitmap(layout.local_size())};
        for (const Slot slot : slots) arrays_.members.set(slot);
    }
    SlotSet(const SlotSet&) = delete;
    SlotSet& operator=(const SlotSet&) = delete;
    ~SlotSet() {
        arrays_.members.reset_only(slots_);
        spare() = std::move(arrays_);
    }

    const Layout& layout() const { return layout_; }
    bool operator[](Slot slot) const { return arrays_.members.test(slot); }

    /// By slot, where each member stands in the list.
    const Slot* positions() {
        arrays_.positions.reserve(layout_.local_size());
        Slot* const position = arrays_.positions.data();
        for (std::size_t k = 0; k < slots_.size(); ++k) position[slots_[k]] = static_cast<Slot>(k);
        return position;
    }

private:
    struct Arrays {
        std::size_t size = 0;
        Bitmap members{};
        Buffer<Slot> positions{};
    };

    static Arrays& spare() {
        thread_local Arrays arrays;
        return arrays;
    }

    const Layout& layout_;
    std::span<const Slot> slots_;
    Arrays arrays_;
};

}  // namespace semigrid::detail
