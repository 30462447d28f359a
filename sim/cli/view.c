#include "cli/command.h"

#include "pipeline/source.h"

#include <SDL.h>

static bool handle_events(lvds_stage *stage) {
    for (SDL_Event event; SDL_PollEvent(&event);) {
        const SDL_Keycode key = event.type == SDL_KEYDOWN ? event.key.keysym.sym : SDLK_UNKNOWN;
        if (event.type == SDL_QUIT || key == SDLK_q || key == SDLK_ESCAPE)
            return false;
        if (key >= SDLK_1 && key <= SDLK_3)
            *stage = (lvds_stage)(SDLK_3 - key);
    }
    return true;
}

static bool present(SDL_Window *window, const lvds_picture *picture) {
    if (!picture || picture->depth != 8)
        return picture != NULL;
    SDL_Surface *surface = SDL_CreateRGBSurfaceWithFormatFrom(
        picture->bytes, (int)picture->width, (int)picture->height, 24,
        (int)lvds_picture_stride(picture), SDL_PIXELFORMAT_RGB24);
    SDL_BlitScaled(surface, NULL, SDL_GetWindowSurface(window), NULL);
    SDL_FreeSurface(surface);
    SDL_UpdateWindowSurface(window);
    SDL_Delay(16);
    return true;
}

static cli_status run(const cli_call *call) {
    lvds_source source = {0};
    lvds_sim *sim = lvds_sim_create(call->settings, call->error);
    bool ok = sim && lvds_source_open(&source, call->operands, call->operand_count, call->error);
    SDL_Window *window =
        ok && SDL_Init(SDL_INIT_VIDEO) == 0
            ? SDL_CreateWindow("lvdsim", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, 1280, 720,
                               SDL_WINDOW_RESIZABLE)
            : NULL;
    ok = ok && (window || LVDS_FAIL(call->error, "cannot open a window: %s; use render instead",
                                    SDL_GetError()));
    for (lvds_stage stage = LVDS_STAGE_GLASS; ok && handle_events(&stage);) {
        ok = lvds_source_feed(&source, sim, call->error) != LVDS_FEED_FAILED;
        lvds_sim_step(sim);
        ok = ok && present(window, lvds_sim_picture(sim, stage, call->error));
    }
    SDL_Quit();
    lvds_source_close(&source);
    lvds_sim_free(sim);
    return cli_status_of(ok);
}

const cli_command cli_view = {
    .name = "view",
    .operands = "[SOURCE...]",
    .summary = "Show the virtual panel in a window, live",
    .most_operands = SIZE_MAX,
    .settings = CLI_ALL_SETTINGS,
    .examples = "  lvdsim view photo.png -p v315b5-p13 --mapping vesa-24\n",
    .run = run,
};
