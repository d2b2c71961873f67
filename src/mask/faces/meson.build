faces_option = get_option('faces')
fs = import('fs')
model_folder = meson.project_source_root() / get_option('face_models')
models = {
  'detector': model_folder / 'face_detection_short_range.tflite',
  'mesh': model_folder / 'face_landmark.tflite',
}
faces_option = faces_option.require(
  fs.exists(models['detector']) and fs.exists(models['mesh']),
  error_message: 'the face models are not in ' + model_folder)
# Its header includes pthreadpool's.
xnnpack = cc.find_library('XNNPACK', required: faces_option,
  has_headers: ['pthreadpool.h', 'xnnpack.h'])

have_faces = xnnpack.found()
face_args = ['-DBO1_HAVE_FACES=@0@'.format(have_faces.to_int())]
face_sources = []
face_dependencies = []
summary('Faces', have_faces, bool_yn: true)
if not have_faces
  subdir_done()
endif

face_dependencies += xnnpack
face_args += '-DBO1_XNNPACK_HAS_BINARY=@0@'.format(
  cc.has_header_symbol('xnnpack.h', 'xnn_define_binary').to_int())
face_sources += files(
  'cells.c', 'complexion.c',
  'faces.c',
  'finder.c',
  'follower.c',
  'network.c',
  'ridges.c', 'shape.c',
  'squares.c', 'tracker.c',
  'view.c',
)
foreach name, model : models
  face_sources += custom_target(input: ['embed.py', model],
    output: name + '_model.c',
    command: [find_program('python3', native: true), '@INPUT0@', name,
              '@INPUT1@', '@OUTPUT@'])
endforeach
