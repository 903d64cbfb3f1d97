//! Handling the events of a Wayland object, without the arguments that nothing here needs.

macro_rules! on_event {
    ($State:ty, $Object:ty, |$state:pat_param, $object:pat_param, $event:ident| $body:expr) => {
        impl wayland_client::Dispatch<$Object, ()> for $State {
            fn event(
                $state: &mut Self,
                $object: &$Object,
                $event: <$Object as wayland_client::Proxy>::Event,
                _: &(),
                _: &wayland_client::Connection,
                _: &wayland_client::QueueHandle<Self>,
            ) {
                $body
            }
        }
    };
}

macro_rules! ignore_events {
    ($State:ty: $($Object:ty),*) => {
        $(wayland_client::delegate_noop!($State: ignore $Object);)*
    };
}

pub(super) use ignore_events;
pub(super) use on_event;
