/* Working-set load control: while the working sets of the active processes do not fit in memory,
 * the one that has been active longest is suspended. Its references wait, in order, until its
 * working set fits or too many are waiting; it then returns and makes them all. It also returns
 * before an event on one of its pages, and when the trace ends. A prepaged page takes a whole
 * transfer, so prepaging saves traps and not disk time. */
#pragma once

#include "model/machine/driver.h"

LoadControl *load_control_create(Machine *machine);
void load_control_destroy(LoadControl *control); /* takes NULL */

/* Runs or holds back the references, and sees that none waits that comes before the event. */
bool load_control_feed(LoadControl *control, const Batch *batch, Error *error);

/* Runs all that is still held back. */
bool load_control_finish(LoadControl *control, Error *error);
