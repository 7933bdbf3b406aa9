/* A GMutex is a futex inside GLib, which ThreadSanitizer cannot see. In its build, these stand before GLib's own
 * functions and tell it of each lock. */

#include <glib.h>

#ifdef __SANITIZE_THREAD__
#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>

typedef void (*LockFunction) (GMutex *mutex);

void
g_mutex_lock (GMutex *mutex)
{
  ((LockFunction) dlsym (RTLD_NEXT, "g_mutex_lock")) (mutex);
  __tsan_acquire (mutex);
}

void
g_mutex_unlock (GMutex *mutex)
{
  __tsan_release (mutex);
  ((LockFunction) dlsym (RTLD_NEXT, "g_mutex_unlock")) (mutex);
}
#endif
