#include "host/transmitter.h"

#include <string.h>

static void build_serializer(lvds_remap *remap, const lvds_signal *slots, unsigned depth) {
    for (size_t slot = 0; slot < LVDS_SLOTS; slot++)
        if (slots[slot] == LVDS_HIGH) {
            remap->ones |= lvds_slot_mask(slot);
        } else if (slots[slot] != LVDS_LOW) {
            const lvds_place place = lvds_signal_place(slots[slot], depth);
            lvds_remap_route(remap, place.plane, place.mask, lvds_slot_mask(slot));
        }
}

void lvds_transmitter_init(lvds_transmitter *host, const lvds_mode *mode,
                           const lvds_mapping *mapping, size_t links, lvds_split split) {
    *host =
        (lvds_transmitter){.mode = *mode, .links = links, .split = split, .depth = mapping->depth};
    host->line_words = lvds_ceil_div(lvds_total(&mode->h), links);
    host->active_words = lvds_ceil_div(mode->h.active, links);
    host->first_active_word = lvds_min(lvds_ceil_div(mode->h.sync + mode->h.back_porch, links),
                                       host->line_words - host->active_words);
    host->sync_words = lvds_min(lvds_ceil_div(mode->h.sync, links), host->first_active_word);
    host->first_active_line = mode->v.sync + mode->v.back_porch;
    host->frame_words = host->line_words * lvds_total(&mode->v);
    for (size_t lane = 0; lane < mapping->lanes; lane++)
        build_serializer(&host->serializers[lane], mapping->slots[lane], mapping->depth);
}

size_t lvds_transmitter_word(const lvds_transmitter *host, size_t column, size_t y) {
    return (host->first_active_line + y) * host->line_words + host->first_active_word + column;
}

size_t lvds_transmitter_column(const lvds_transmitter *host, size_t x, size_t *link) {
    const bool halves = host->split == LVDS_SPLIT_HALVES;
    *link = halves ? x / host->active_words : x % host->links;
    return halves ? x % host->active_words : x / host->links;
}

void lvds_transmitter_locate(const lvds_transmitter *host, size_t x, size_t y, size_t *link,
                             size_t *word) {
    *word = lvds_transmitter_word(host, lvds_transmitter_column(host, x, link), y);
}

static uint8_t control_bit(lvds_signal signal) {
    return lvds_signal_place(signal, 8).mask;
}

static uint8_t sync_bit(lvds_signal signal, lvds_sync polarity, bool in_pulse) {
    const bool high =
        polarity != LVDS_SYNC_HELD_LOW && in_pulse != (polarity == LVDS_SYNC_NEGATIVE);
    return high ? control_bit(signal) : 0;
}

/* A stretch of one line over which DE, HS and VS do not change. */
typedef struct stretch {
    size_t count;
    uint8_t control;
    bool active;
} stretch;

static stretch stretch_at(const lvds_transmitter *host, size_t line, size_t word) {
    const size_t active_end = host->first_active_word + host->active_words;
    const size_t end = word < host->sync_words          ? host->sync_words
                       : word < host->first_active_word ? host->first_active_word
                       : word < active_end              ? active_end
                                                        : host->line_words;
    const bool active = word >= host->first_active_word && word < active_end &&
                        line >= host->first_active_line &&
                        line < host->first_active_line + host->mode.v.active;
    const uint8_t control = sync_bit(LVDS_HS, host->mode.h.polarity, word < host->sync_words) |
                            sync_bit(LVDS_VS, host->mode.v.polarity, line < host->mode.v.sync) |
                            (active ? control_bit(LVDS_DE) : 0);
    return (stretch){end - word, control, active};
}

static void deal_in_turn(const lvds_kernels *kernels, size_t links, const uint8_t *pixels,
                         size_t count, uint8_t *const *out) {
    if (links == 2) {
        kernels->unzip(out[0], out[1], pixels, count);
        return;
    }
    uint8_t even[2 * LVDS_TRACK_WORDS], odd[2 * LVDS_TRACK_WORDS];
    kernels->unzip(even, odd, pixels, 2 * count);
    kernels->unzip(out[0], out[2], even, count);
    kernels->unzip(out[1], out[3], odd, count);
}

/* Shares `count` clocks' worth of one row of one plane among the links. */
static void deal_pixels(const lvds_transmitter *host, const lvds_kernels *kernels,
                        const uint8_t *row, size_t first, size_t count, uint8_t *const *out) {
    const size_t width = host->mode.h.active, links = host->links;
    if (links == 1 || host->split == LVDS_SPLIT_HALVES) {
        for (size_t link = 0; link < links; link++) {
            const size_t x = lvds_min(link * host->active_words + first, width);
            const size_t present = lvds_min(count, width - x);
            memcpy(out[link], row + x, present);
            memset(out[link] + present, 0, count - present);
        }
        return;
    }
    const size_t whole = lvds_min(count, width / links - first);
    deal_in_turn(kernels, links, row + first * links, whole, out);
    for (size_t link = 0; whole < count && link < links; link++) {
        const size_t x = (first + whole) * links + link;
        out[link][whole] = x < width ? row[x] : 0;
    }
}

static void put_stretch(const lvds_transmitter *host, const lvds_codes *framebuffer,
                        const lvds_kernels *kernels, size_t position, stretch part, size_t at,
                        lvds_bus *bus) {
    for (size_t link = 0; link < host->links; link++)
        memset(bus->planes[link][LVDS_PLANE_CONTROL].bytes + at, part.control, part.count);
    for (size_t plane = 0; plane < lvds_colour_planes(host->depth); plane++) {
        uint8_t *out[LVDS_MAX_LINKS];
        for (size_t link = 0; link < LVDS_MAX_LINKS; link++)
            out[link] = bus->planes[link][plane].bytes + at;
        for (size_t link = 0; !part.active && link < host->links; link++)
            memset(out[link], 0, part.count);
        if (!part.active)
            continue;
        const size_t y = position / host->line_words - host->first_active_line;
        deal_pixels(host, kernels, framebuffer->planes[plane] + y * framebuffer->width,
                    position % host->line_words - host->first_active_word, part.count, out);
    }
}

void lvds_transmitter_scan(const lvds_transmitter *host, const lvds_codes *framebuffer,
                           const lvds_kernels *kernels, lvds_block block, lvds_bus *bus) {
    const int64_t frame_words = (int64_t)host->frame_words;
    const int64_t start = block.first - (int64_t)block.margin;
    size_t position = (size_t)(start - lvds_floor_div(start, frame_words) * frame_words);
    const size_t end = LVDS_MAX_MARGIN_WORDS + block.count + block.margin;
    for (size_t at = LVDS_MAX_MARGIN_WORDS - block.margin; at < end;) {
        stretch part = stretch_at(host, position / host->line_words, position % host->line_words);
        part.count = lvds_min(part.count, end - at);
        put_stretch(host, framebuffer, kernels, position, part, at, bus);
        at += part.count;
        position = (position + part.count) % host->frame_words;
    }
}

void lvds_transmitter_serialize(const lvds_transmitter *host, const lvds_kernels *kernels,
                                lvds_block block, size_t lanes, lvds_bus *bus,
                                lvds_lane_store *store) {
    /* Starting on a whole vector costs a few spare words and saves unaligned stores. */
    const size_t lead = lvds_ceil_div(block.margin, 64) * 64;
    const size_t count = lead + block.count + block.margin;
    for (size_t link = 0; link < host->links; link++) {
        const uint8_t *planes[LVDS_PLANES];
        for (size_t plane = 0; plane < LVDS_PLANES; plane++)
            planes[plane] = lvds_track_origin(&bus->planes[link][plane]) - lead;
        for (size_t lane = 0; lane < lanes; lane++)
            kernels->remap(lvds_track_origin(&store->lanes[link][lane]) - lead, planes,
                           &host->serializers[lane], count);
        memset(lvds_track_origin(&store->lanes[link][LVDS_CLOCK_LANE]) - lead, LVDS_CLOCK_WORD,
               count);
    }
}
