// Memory for Buffer. A level of a search may hold one vertex, so blocks are recycled inline; large blocks ask for
// huge pages, since graph traversals are bound by TLB misses.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <new>

namespace semigrid::detail {

inline constexpr std::size_t smallest_block = 256;
inline constexpr std::size_t largest_recycled_block = std::size_t{16} << 20;
inline constexpr std::size_t recycled_bytes_limit = std::size_t{32} << 20;

struct FreeBlock {
    FreeBlock* next;
};

struct FreeLists {
    std::array<FreeBlock*, std::bit_width(largest_recycled_block)> by_log2_size{};
    std::size_t room = 0;  // stays 0 until the thread has arranged to free its lists when it ends
};

inline thread_local constinit FreeLists free_lists;

void* allocate_from_system(std::size_t bytes);
void free_to_system(void* block, std::size_t bytes) noexcept;

/// A larger block with the same contents, for one above largest_recycled_block. Its pages move, and are not copied.
void* enlarge_mapped_block(void* block, std::size_t bytes, std::size_t new_bytes);

inline std::size_t block_size(std::size_t bytes) {
    if (bytes <= smallest_block) return smallest_block;
    return bytes <= largest_recycled_block ? std::bit_ceil(bytes) : bytes;
}

/// `bytes` comes from block_size.
inline void* allocate_block(std::size_t bytes) {
    if (bytes <= largest_recycled_block) {
        FreeBlock*& head = free_lists.by_log2_size[std::countr_zero(bytes)];
        if (FreeBlock* block = head) {
            head = block->next;
            free_lists.room += bytes;
            return block;
        }
    }
    return allocate_from_system(bytes);
}

inline void free_block(void* block, std::size_t bytes) noexcept {
    if (bytes > largest_recycled_block || bytes > free_lists.room) return free_to_system(block, bytes);
    FreeBlock*& head = free_lists.by_log2_size[std::countr_zero(bytes)];
    head = new (block) FreeBlock{head};
    free_lists.room -= bytes;
}

}  // namespace semigrid::detail
