/* Where things are in a window of 840 by 520, as x and y. */
#ifndef FIRTREE_HOST_TEST_WINDOW_PLACES_H
#define FIRTREE_HOST_TEST_WINDOW_PLACES_H

#define AT_PREVIOUS 127, 28
#define AT_NEXT 159, 28
#define AT_LOAD 658, 28
#define AT_UNLOAD 709, 28
#define AT_WET 62, 390
#define AT_FIRST_ROW 400, 118
#define AT_BAND_5 503, 189

#define DELAY_AREA ((XRectangle){700, 466, 120, 26})
#define MESSAGE_AREA ((XRectangle){12, 50, 816, 54})

#endif
