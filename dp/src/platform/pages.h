/* How the system backs large blocks of memory. */
#ifndef PM_WCT_PLATFORM_PAGES_H
#define PM_WCT_PLATFORM_PAGES_H

#include <stddef.h>

/* Asks for large pages, where the system has them. They are quicker to fault in, reach and free. */
void pm_wct_prefer_large_pages(void *block, size_t bytes);

#endif
