/* Marks what the shared libraries export. */
#ifndef PM_WCT_EXPORT_H
#define PM_WCT_EXPORT_H

#if defined(_WIN32) && defined(PM_WCT_EXPORTING)
#define PM_WCT_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define PM_WCT_API __attribute__((visibility("default")))
#else
#define PM_WCT_API
#endif

#endif
