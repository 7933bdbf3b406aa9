generated += import('gnome').compile_resources('templates', 'templates/templates.gresource.xml', source_dir: 'templates',
                                               c_name: 'plm_templates')

# A plug-in links to nothing: the program that loads it has the functions.
install_headers('planarium.h', subdir: 'planarium-1')
import('pkgconfig').generate(name: 'planarium', description: 'Plug-ins for Planarium', subdirs: 'planarium-1',
                             install_dir: get_option('datadir') / 'pkgconfig',
                             variables: {'program': '${prefix}' / get_option('bindir') / 'planarium'})
