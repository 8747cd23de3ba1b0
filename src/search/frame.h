#ifndef LINNET_SEARCH_FRAME_H
#define LINNET_SEARCH_FRAME_H

typedef struct FrameSink FrameSink;

#endif
