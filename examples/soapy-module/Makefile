# Then: export SOAPY_SDR_PLUGIN_PATH=$PWD
libtestbenchSupport.so: simulated_radio.cpp
	$(CXX) -std=c++17 -Wall -Wextra -Werror -shared -fPIC -o $@ $< -lSoapySDR
