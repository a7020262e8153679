//! Parsed objects, and their links to `_root` and `_parent`.

use crate::{KError, KResult, KStream};
use std::any::Any;
use std::cell::RefCell;
use std::ops::Deref;
use std::rc::{Rc, Weak};

/// An object, or none where a field is absent.
#[derive(Debug)]
pub struct OptRc<T>(Option<Rc<T>>);

impl<T> OptRc<T> {
    pub fn is_none(&self) -> bool {
        self.0.is_none()
    }
}

impl<T> Default for OptRc<T> {
    fn default() -> Self {
        OptRc(None)
    }
}

impl<T> Clone for OptRc<T> {
    fn clone(&self) -> Self {
        OptRc(self.0.clone())
    }
}

impl<T> Deref for OptRc<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_deref().expect("the object is absent")
    }
}

#[derive(Debug, Default)]
pub struct SharedType<T> {
    link: RefCell<Weak<T>>,
}

impl<T> Clone for SharedType<T> {
    fn clone(&self) -> Self {
        SharedType { link: self.link.clone() }
    }
}

impl<T> SharedType<T> {
    pub fn get(&self) -> KResult<OptRc<T>> {
        self.link.borrow().upgrade().map(|object| OptRc(Some(object))).ok_or(KError::NoLink)
    }

    pub fn get_value(&self) -> &RefCell<Weak<T>> {
        &self.link
    }

    pub fn set(&self, target: KResult<OptRc<T>>) {
        if let Ok(OptRc(Some(object))) = target {
            self.link.replace(Rc::downgrade(&object));
        }
    }
}

/// A top-level object is its own root and parent. The link is empty where `Linked` is another type.
fn link_to<Linked: Any>(object: Rc<dyn Any>) -> SharedType<Linked> {
    let link = object.downcast().map_or(Weak::new(), |same| Rc::downgrade(&same));
    SharedType { link: RefCell::new(link) }
}

pub trait KStruct: Default {
    type Root: Any;
    type Parent: Any;

    fn read<S: KStream>(
        object: &OptRc<Self>,
        stream: &S,
        root: SharedType<Self::Root>,
        parent: SharedType<Self::Parent>,
    ) -> KResult<()>;

    fn read_into<S: KStream, T: KStruct + Any>(
        stream: &S,
        root: Option<SharedType<T::Root>>,
        parent: Option<SharedType<T::Parent>>,
    ) -> KResult<OptRc<T>> {
        Self::read_into_with_init(stream, root, parent, &|_| Ok(()))
    }

    fn read_into_with_init<S: KStream, T: KStruct + Any>(
        stream: &S,
        root: Option<SharedType<T::Root>>,
        parent: Option<SharedType<T::Parent>>,
        set_params: &dyn Fn(&mut T) -> KResult<()>,
    ) -> KResult<OptRc<T>> {
        let mut blank = T::default();
        set_params(&mut blank)?;
        let shared = Rc::new(blank);
        let root = root.unwrap_or_else(|| link_to(shared.clone()));
        let parent = parent.unwrap_or_else(|| link_to(shared.clone()));
        let object = OptRc(Some(shared));
        T::read(&object, stream, root, parent).map(|()| object)
    }
}

/// The parent type of a type that is used in several places.
#[derive(Debug, Default, Clone)]
pub struct KStructUnit;
