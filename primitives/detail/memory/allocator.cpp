#include <semigrid/primitives/detail/memory/allocator.hpp>

#include <sys/mman.h>

#include <cstdint>
#include <limits>
#include <utility>

namespace semigrid::detail {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;
constexpr std::size_t smallest_mapped_block = std::size_t{64} << 10;  // a whole number of pages on any system
constexpr std::align_val_t cache_line{64};

std::size_t whole_huge_pages(std::size_t bytes) { return (bytes + huge_page - 1) / huge_page * huge_page; }

std::size_t gap_to_huge_page(const void* address) {
    const auto number = reinterpret_cast<std::uintptr_t>(address);
    return whole_huge_pages(number) - number;
}

char* map_huge_pages(std::size_t bytes) {
    if (bytes > std::numeric_limits<std::size_t>::max() / 2) throw std::bad_alloc();
    const std::size_t length = whole_huge_pages(bytes);
    void* mapped = mmap(nullptr, length + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
    const std::size_t gap = gap_to_huge_page(mapped);
    char* block = static_cast<char*>(mapped) + gap;
    if (gap > 0) munmap(mapped, gap);
    munmap(block + length, huge_page - gap);
    madvise(block, length, MADV_HUGEPAGE);
    return block;
}

/// Opens the thread's free lists, and empties them when the thread ends.
class ThreadMemory {
public:
    ThreadMemory() { free_lists.room = recycled_bytes_limit; }
    ThreadMemory(const ThreadMemory&) = delete;
    ThreadMemory& operator=(const ThreadMemory&) = delete;
    ~ThreadMemory() {
        drop_rest();
        free_lists.room = 0;
        for (std::size_t log2 = 0; log2 < free_lists.by_log2_size.size(); ++log2) {
            for (FreeBlock*& head = free_lists.by_log2_size[log2]; head != nullptr;) {
                free_to_system(std::exchange(head, head->next), std::size_t{1} << log2);
            }
        }
    }

    /// Middling blocks share a huge page, which takes one fault where small pages take 512.
    void* cut(std::size_t bytes) {
        if (bytes > left_) {
            drop_rest();
            rest_ = map_huge_pages(huge_page);
            left_ = huge_page;
        }
        left_ -= bytes;
        return rest_ + left_;
    }

private:
    void drop_rest() noexcept {
        while (left_ > 0) {
            const std::size_t bytes = std::bit_floor(left_);
            left_ -= bytes;
            free_block(rest_ + left_, bytes);
        }
    }

    char* rest_ = nullptr;
    std::size_t left_ = 0;
};

/// Halves a larger free block until it has this size. Its pages are in memory already, where new ones would fault.
void* split_from_free_block(std::size_t bytes) {
    if (bytes >= largest_recycled_block) return nullptr;
    for (std::size_t larger = 2 * bytes; larger <= largest_recycled_block; larger *= 2) {
        if (free_lists.by_log2_size[std::countr_zero(larger)] == nullptr) continue;
        char* const block = static_cast<char*>(allocate_block(larger));
        for (std::size_t half = larger / 2; half >= bytes; half /= 2) free_block(block + half, half);
        return block;
    }
    return nullptr;
}

}  // namespace

void* enlarge_mapped_block(void* block, std::size_t bytes, std::size_t new_bytes) {
    if (new_bytes > std::numeric_limits<std::size_t>::max() / 2) throw std::bad_alloc();
    void* const larger = mremap(block, whole_huge_pages(bytes), whole_huge_pages(new_bytes), MREMAP_MAYMOVE);
    if (larger == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
    return larger;
}

void* allocate_from_system(std::size_t bytes) {
    thread_local ThreadMemory memory;
    if (bytes < smallest_mapped_block) return ::operator new(bytes, cache_line);
    if (void* const block = split_from_free_block(bytes)) return block;
    return bytes < huge_page ? memory.cut(bytes) : map_huge_pages(bytes);
}

void free_to_system(void* block, std::size_t bytes) noexcept {
    if (bytes < smallest_mapped_block) {
        ::operator delete(block, cache_line);
    } else {
        munmap(block, bytes < huge_page ? bytes : whole_huge_pages(bytes));
    }
}

}  // namespace semigrid::detail
