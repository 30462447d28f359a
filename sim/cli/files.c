#include "cli/files.h"

#include "formats/input.h"

#include <string.h>

static bool is_named_as_input(const lvds_settings *settings, const char *path) {
    for (size_t i = 0; i < settings->count; i++)
        if (settings->items[i].option->may_be_path &&
            lvds_same_file(settings->items[i].value, path))
            return true;
    return false;
}

bool cli_may_write(const cli_call *call, const char *path, lvds_error *error) {
    bool is_input =
        is_named_as_input(call->settings, path) || is_named_as_input(call->options, path);
    for (size_t i = 0; i < call->operand_count; i++)
        is_input = is_input || lvds_same_file(call->operands[i], path);
    return !is_input ||
           LVDS_FAIL(error, "%s is also an input, and would be lost; choose another output", path);
}

static bool check_output(const cli_call *call, const struct lvds_setting *output) {
    for (const struct lvds_setting *other = call->options->items; other < output; other++)
        if (other->option->is_output && (strcmp(other->value, output->value) == 0 ||
                                         lvds_same_file(other->value, output->value)))
            return LVDS_FAIL(call->error, "--%s and --%s both name %s; give each its own file",
                             other->option->name, output->option->name, output->value);
    if (call->json && strcmp(output->value, "-") == 0)
        return LVDS_FAIL(call->error,
                         "--%s - and --json both want standard output; write to a file",
                         output->option->name);
    return cli_may_write(call, output->value, call->error);
}

bool cli_check_outputs(const cli_call *call) {
    for (size_t i = 0; i < call->options->count; i++)
        if (call->options->items[i].option->is_output &&
            !check_output(call, &call->options->items[i]))
            return false;
    return true;
}
