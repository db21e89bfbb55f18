#pragma once

#include <stddef.h>
#include <stdint.h>

/* zlib's crc32, but several times as fast on a host that multiplies without carries. */
uint32_t checksum_extend(uint32_t checksum, const uint8_t *bytes, size_t size);
