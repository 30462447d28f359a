#include "receiver/receiver.h"

#include "receiver/framing.h"

#include <stdlib.h>
#include <string.h>

static uint8_t *stored(const lvds_receiver *rx, size_t link, size_t lane, size_t index) {
    return rx->store + (link * rx->panel->mapping.lanes + lane) * rx->lane_stride +
           index * LVDS_BLOCK_WORDS;
}

static void stop_driving(lvds_receiver *rx) {
    if (!rx->undriven)
        lvds_codes_fill(&rx->cells, rx->panel->optics.normally_white);
    rx->undriven = true;
}

bool lvds_receiver_init(lvds_receiver *receiver, const lvds_panel_spec *panel, const lvds_cpu *cpu,
                        size_t capacity, lvds_error *error) {
    const size_t blocks = lvds_ceil_div(capacity, LVDS_BLOCK_WORDS);
    /* The odd extra keeps the lanes from falling on the same cache sets. */
    *receiver =
        (lvds_receiver){.panel = panel, .cpu = cpu, .lane_stride = blocks * LVDS_BLOCK_WORDS + 320};
    size_t de_slot;
    lvds_mapping_find(&panel->mapping, LVDS_DE, &receiver->de_lane, &de_slot);
    receiver->store =
        lvds_alloc_frame(panel->links * panel->mapping.lanes * receiver->lane_stride, error);
    receiver->blocks = lvds_alloc(blocks, sizeof *receiver->blocks, error);
    receiver->driven = lvds_alloc(panel->height, sizeof *receiver->driven, error);
    if (!receiver->store || !receiver->blocks || !receiver->driven ||
        !lvds_controller_init(&receiver->controller, panel, de_slot, error) ||
        !lvds_codes_ensure(&receiver->cells, panel->width, panel->height, panel->mapping.depth,
                           error))
        return false;
    for (size_t link = 0; link < panel->links; link++)
        for (size_t lane = 0; lane < panel->mapping.lanes; lane++)
            receiver->words.words[link][lane] = stored(receiver, link, lane, 0);
    lvds_deserializer_init(&receiver->deserializer, panel);
    stop_driving(receiver);
    return true;
}

void lvds_receiver_release(lvds_receiver *receiver) {
    free(receiver->store);
    free(receiver->blocks);
    free(receiver->driven);
    lvds_controller_release(&receiver->controller);
    lvds_codes_release(&receiver->cells);
    *receiver = (lvds_receiver){0};
}

void lvds_receiver_mute(lvds_receiver *receiver, size_t index, size_t count) {
    const lvds_panel_spec *panel = receiver->panel;
    for (size_t link = 0; link < panel->links; link++)
        for (size_t lane = 0; lane < panel->mapping.lanes; lane++)
            if (!(receiver->blocks[index].locked >> link & 1))
                memset(stored(receiver, link, lane, index),
                       panel->receiver.fail_safe ? LVDS_WORD_MASK : 0, count);
}

void lvds_receiver_latch(lvds_receiver *receiver, const lvds_lanes *lanes, double clock_hz,
                         size_t index, size_t count) {
    const lvds_kernels *kernels = &receiver->cpu->kernels;
    const bool in_range = lvds_pll_can_lock(receiver->panel, clock_hz);
    uint8_t clocked = 0;
    int reference = 0;
    for (size_t link = 0; in_range && link < receiver->panel->links; link++) {
        int slot;
        if (!lvds_find_framing(kernels, lanes->words[link][LVDS_CLOCK_LANE], count, &slot))
            continue;
        /* Each link's word joins the word of link 0 that is nearest in time. */
        slot = lvds_nearest_framing(slot, reference);
        reference = link == 0 ? slot : reference;
        clocked |= (uint8_t)(1U << link);
        for (size_t lane = 0; lane < receiver->panel->mapping.lanes; lane++)
            lvds_lane_copy_from(kernels, stored(receiver, link, lane, index),
                                lanes->words[link][lane], slot, count);
    }
    receiver->blocks[index] = (lvds_block_state){clocked, clocked};
    lvds_receiver_mute(receiver, index, count);
}

bool lvds_receiver_track_lock(lvds_receiver *receiver, size_t words, double clock_hz) {
    bool throughout = true;
    memset(receiver->driven, 0, receiver->panel->height * sizeof *receiver->driven);
    for (size_t index = 0; index * LVDS_BLOCK_WORDS < words; index++) {
        lvds_block_state *block = &receiver->blocks[index];
        const double duration_s = (double)lvds_block_length(index, words) / clock_hz;
        const bool was_lost = receiver->locks[0].lost;
        block->locked = 0;
        for (size_t link = 0; link < receiver->panel->links; link++)
            if (lvds_lock_advance(&receiver->locks[link], block->clocked >> link & 1, duration_s,
                                  receiver->panel->receiver.relock_s))
                block->locked |= (uint8_t)(1U << link);
        receiver->lock_losses += !was_lost && receiver->locks[0].lost;
        throughout = throughout && !receiver->locks[0].lost;
    }
    return throughout;
}

static void drive_locked(lvds_receiver *rx, size_t from, size_t to) {
    const lvds_controller *controller = &rx->controller;
    while (from < to) {
        from = lvds_controller_scan(&rx->controller, &rx->cpu->kernels,
                                    rx->words.words[0][rx->de_lane], from, to);
        rx->undriven = rx->undriven && !controller->span_count;
        for (size_t i = 0; i < controller->span_count; i++)
            rx->driven[controller->spans[i].row] = controller->spans[i];
#pragma omp parallel for num_threads(rx->cpu->threads) if (controller->span_count > 32)
        for (size_t i = 0; i < controller->span_count; i++)
            lvds_deserialize(&rx->deserializer, &rx->cpu->kernels, &rx->words, controller->spans[i],
                             &rx->cells);
    }
}

static bool locked_at(const lvds_receiver *rx, size_t word) {
    return rx->blocks[word / LVDS_BLOCK_WORDS].locked & 1;
}

void lvds_receiver_drive(lvds_receiver *receiver, size_t from, size_t to) {
    for (size_t end = from; from < to; from = end) {
        const bool locked = locked_at(receiver, from);
        while (end < to && locked_at(receiver, end) == locked)
            end = lvds_min(to, (end / LVDS_BLOCK_WORDS + 1) * LVDS_BLOCK_WORDS);
        if (locked) {
            drive_locked(receiver, from, end);
        } else {
            stop_driving(receiver);
            lvds_controller_lose_place(&receiver->controller);
        }
    }
}
