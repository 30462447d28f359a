/* liblvdsim: a software LVDS display link. This header brings in all the others.
 *
 * The library never prints or exits and has no mutable globals. Different handles may be used in
 * different threads at once; one handle belongs to one thread at a time. Every _free function
 * accepts NULL. */
#ifndef LVDSIM_LVDSIM_H
#define LVDSIM_LVDSIM_H

#include <lvdsim/base.h>
#include <lvdsim/decoder.h>
#include <lvdsim/picture.h>
#include <lvdsim/settings.h>
#include <lvdsim/sim.h>

#endif
